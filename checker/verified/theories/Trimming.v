(** * Rules need be tried only with the individuals that can be at the ends of their edges

    As `formats/src/owl/problem/candidates.rs`. A model stays one when it loses the edges that nothing demands. *)

From Cpdl Require Import Basics Map Terms Graded Rolling Owl Concepts Lowering Transfer Queries.
Local Open Scope positive_scope.

Fixpoint is_subset (s t : set) : bool :=
  match s, t with
  | Empty, _ => true
  | Branch l v r, Branch l' v' r' => (if v then (if v' then true else false) else true) && is_subset l l' && is_subset r r'
  | _, _ => false
  end.

Lemma subset_mem s : forall t k, is_subset s t = true -> mem s k = true -> mem t k = true.
Proof.
  induction s as [|l L v r R]; intros [|l' v' r'] k; try easy. intros [[Own Left]%andb_prop Right]%andb_prop.
  destruct k; [apply (R r' k), Right|apply (L l' k), Left|destruct v, v'; easy].
Qed.

Section Trimming.
  (** The only individuals that need an edge of a symbol, and the named ones. *)
  Variables (alias : name -> option name) (starters : symbol -> option set) (bound : set).

  Definition is_open (s : symbol) : bool := if starters s then false else true.
  Definition both_open (s : symbol) : bool := is_open (object_symbol s) && is_open (object_symbol (flip s)).
  Definition admits (s : symbol) (a : name) : bool := match starters s with Some few => mem few a && mem bound a | None => true end.

  Definition starts_within (s r : symbol) : bool :=
    match starters r, starters s with None, _ => true | Some more, Some few => is_subset few more | _, _ => false end.

  (** No edge that may be lost is demanded. *)
  Definition needs_no_edge (sign : bool) (c : concept) : bool :=
    implb sign
      match c with
      | CLeast _ s _ => both_open s | CLoop r => both_open (Forward r) | COverlap s r => both_open s && both_open r
      | CData _ p _ | CHolds p _ => is_open (data_symbol p) | CShares p q => is_open (data_symbol p) && is_open (data_symbol q)
      | _ => true
      end.

  Definition as_assertion (c : concept) : option (name * concept) := match c with CNot (CAnd [COne a; CNot c]) => Some (a, c) | _ => None end.

  Definition is_admitted (a : name) (c : concept) : bool :=
    match c with
    | CLeast 1 s (COne b) => admits (object_symbol s) a && admits (object_symbol (flip s)) b
    | CData _ p _ => admits (data_symbol p) a
    | _ => false
    end.

  Definition is_supplied (q : query) (e : argument * symbol) : bool :=
    match fst e with TheIndividual a => admits (snd e) a~0 | _ => is_open (snd e) end
    || existsb (fun b => Pos.eqb (person (fst b)) (person (fst e)) && starts_within (snd b) (snd e)) (body_ends q).

  Definition has_no_class (a : rule_atom) : bool := match a with ClassAtom (DataHasValue _ _) _ => true | ClassAtom _ _ => false | _ => true end.

  Definition atom_survives (q : query) (a : bool * rule_atom) : bool :=
    (fst a || forallb (is_supplied q) (edge_ends (snd a))) &&
    (has_no_class (snd a) || match snd a with ClassAtom c _ => each_part needs_no_edge (negb (fst a)) (lower_class alias c) | _ => false end).

  Definition survives (k : owl_constraint) : bool :=
    match k with
    | Throughout c => each_part needs_no_edge true c || given (a, c) <- as_assertion c; is_admitted a c
    | Included [] s => both_open s
    | Included (first :: later) s =>
        starts_within (object_symbol first) (object_symbol s) && starts_within (object_symbol (flip (last later first))) (object_symbol (flip s))
    | DataIncluded p q => starts_within (data_symbol p~0) (data_symbol q~0)
    | _ => forallb (fun q => forallb (atom_survives q) (signed_atoms q)) (queries k)
    end.

  Definition all_survive (ks : list owl_constraint) (sought : concept) : bool :=
    both_open (Forward top_property) && is_open (data_symbol top_property~0) && forallb survives ks && each_part needs_no_edge true sought.

  Context {D} {I : owl_interpretation D} (U : unknowns I).

  Definition may_start (s : symbol) (x : element I) : Prop :=
    match starters s with Some few => exists a, mem few a = true /\ mem bound a = true /\ x = person_meant U a | None => True end.

  Definition is_in_place who (e : argument * symbol) : Prop := may_start (snd e) (argument_of I who (fst e)).

  Definition nearly_meets (k : owl_constraint) : Prop :=
    match k with
    | Rule _ _ => forall q who what, In q (queries k) -> Forall (is_in_place who) (body_ends q) -> ~ has_match I q who what
    | _ => meets U k
    end.

  Definition trimmed : owl_interpretation D :=
    {| element := element I; individual_of := individual_of I; class_of := class_of I; defined_datatype := defined_datatype I; is_named := is_named I;
       object_property r x y := object_property I r x y /\ may_start (object_symbol (Forward r)) x /\ may_start (object_symbol (Backward r)) y;
       data_property p x v := data_property I p x v /\ may_start (data_symbol p~0) x |}.

  Definition kept : unknowns trimmed := Build_unknowns D trimmed (open_class U) (open_property U) (guest U) (unknown U).

  Lemma related_trimmed s x y : related trimmed s x y <-> related I s x y /\ may_start (object_symbol s) x /\ may_start (object_symbol (flip s)) y.
  Proof. destruct s; simpl; tauto. Qed.

  Lemma open_starts s x : is_open s = true -> may_start s x.
  Proof. unfold is_open, may_start. destruct starters; easy. Qed.

  Lemma admitted_starts s a : admits s a = true -> may_start s (person_meant U a).
  Proof. unfold admits, may_start. destruct starters; auto. intros []%andb_prop. eauto. Qed.

  Lemma within_starts s r x : starts_within s r = true -> may_start s x -> may_start r x.
  Proof.
    unfold starts_within, may_start. destruct (starters r) as [more|], (starters s) as [few|]; try easy. intros All (a & Few & ?). eauto using subset_mem.
  Qed.

  Lemma edge_carries sign s x y : implb sign (both_open s) = true -> carries sign (related I s x y) (related trimmed s x y).
  Proof. destruct sign; cbn [carries implb]; rewrite related_trimmed; [intros []%andb_prop; auto using open_starts|tauto]. Qed.

  Lemma data_carries sign p x v : (sign = true -> may_start (data_symbol p) x) -> carries sign (data_meant U p x v) (data_meant kept p x v).
  Proof. destruct sign, p; simpl; intuition. Qed.

  Lemma concept_carries : forall c sign x, each_part needs_no_edge sign c = true -> carries sign (member U c x) (member kept c x).
  Proof.
    assert (Data : forall sign p x v, implb sign (is_open (data_symbol p)) = true -> carries sign (data_meant U p x v) (data_meant kept p x v)).
    { intros sign p x v Open. apply data_carries. intros ->. apply open_starts, Open. }
    assert (Both : forall a b c, implb a (b && c) = true -> implb a b = true /\ implb a c = true) by (intros [] [] []; easy).
    fix IH 1. intros [c|a|c|cs|n s c|r|s r|n p t|p q|p k|k t|a c] sign x; [clear IH|clear IH|specialize (IH c)| |specialize (IH c)|clear IH..|specialize (IH c)];
      cbn [each_part]; intros [Own Inner]%andb_prop; try (apply carries_iff; reflexivity); unfold needs_no_edge in Own.
    - apply (IH _ x) in Inner. destruct sign; simpl in *; tauto.
    - clear Own. simpl. induction cs as [|c cs Later]; simpl in *; [apply carries_iff; tauto|]. apply andb_prop in Inner as [First%(IH c _ x) Rest%Later].
      clear - First Rest. destruct sign; simpl in *; tauto.
    - pose proof (fun y => edge_carries _ _ x y Own) as Edge. pose proof (fun y => IH _ y Inner) as Holds. clear - Edge Holds.
      destruct sign; cbn [carries member] in *; apply at_least_mono; intros y []; auto.
    - apply (edge_carries _ _ x x Own).
    - apply Both in Own as [S R]. pose proof (fun y => edge_carries _ _ x y S). pose proof (fun y => edge_carries _ _ x y R).
      destruct sign; cbn [carries member] in *; intros (y & ? & ?); exists y; auto.
    - pose proof (fun v => Data _ _ x v Own). destruct sign; cbn [carries member] in *; apply at_least_mono; intros v []; auto.
    - apply Both in Own as [P Q]. pose proof (fun v => Data _ _ x v P). pose proof (fun v => Data _ _ x v Q).
      destruct sign; cbn [carries member] in *; intros (v & ? & ?); exists v; auto.
    - apply (Data _ _ x _ Own).
    - apply (IH _ _ Inner).
  Qed.

  Lemma chain_trimmed later : forall first x y, chained trimmed (first :: later) x y ->
    chained I (first :: later) x y /\ may_start (object_symbol first) x /\ may_start (object_symbol (flip (last later first))) y.
  Proof.
    assert (Last : forall (l : list symbol) a b, last (a :: l) b = last l a).
    { induction l as [|c l IH]; auto. intros a b. change (last (c :: l) b = last (c :: l) a). rewrite !IH. auto. }
    induction later as [|second later IH]; intros first x y (z & (? & ? & ?)%related_trimmed & Rest); [destruct Rest; simpl; eauto|].
    apply IH in Rest as (? & _ & ?). rewrite Last. repeat split; auto. exists z. auto.
  Qed.

  Hypothesis Alias : forall d r, alias d = Some r -> forall v, in_datatype D d v <-> in_region D r v.

  Lemma atom_carries sign a who what :
    has_no_class a || match a with ClassAtom c _ => each_part needs_no_edge sign (lower_class alias c) | _ => false end = true ->
    carries sign (atom_holds I who what a /\ Forall (is_in_place who) (edge_ends a)) (atom_holds trimmed who what a).
  Proof.
    destruct (has_no_class a) eqn:Plain; cbn [orb].
    - intros _. apply carries_iff. destruct a as [[]| | | | |]; try discriminate; cbn [edge_ends atom_holds];
        rewrite ?related_trimmed, ?Forall_cons_iff, Forall_nil_iff; unfold is_in_place; simpl; tauto.
    - destruct a as [c x| | | | |]; try discriminate. replace (edge_ends (ClassAtom c x)) with (@nil (argument * symbol)) by (destruct c; easy).
      intros Carries%(concept_carries _ _ (argument_of I who x)). pose proof (lower_class_exact alias U Alias c (argument_of I who x)).
      pose proof (lower_class_exact alias kept Alias c (argument_of I who x)). change (atom_holds trimmed who what (ClassAtom c x)) with (in_class trimmed c (argument_of I who x)).
      destruct sign; cbn [carries atom_holds] in *; rewrite Forall_nil_iff; tauto.
  Qed.

  Lemma still_meets k : survives k = true -> nearly_meets k -> meets kept k.
  Proof.
    destruct k as [c|[|first later] s|p q|t r|members|body head]; cbn [survives nearly_meets]; auto.
    - intros [Keeps|Asserts]%orb_prop Holds x; specialize (Holds x); [apply (concept_carries _ _ x Keeps), Holds|].
      destruct as_assertion as [[a d]|] eqn:E; [|discriminate]. assert (c = cimplies (COne a) d) as -> by (clear - E; unfold as_assertion in E; succeed; subst; auto).
      rewrite (member_implies U) in Holds. apply member_implies. intros Is. specialize (Holds Is). change (x = person_meant U a) in Is. subst x.
      destruct d as [| | | |[| |] s [|b| | | | | | | | | |]| | |n p t| | | |]; try discriminate.
      + apply andb_prop in Asserts as []. rewrite (member_some U) in Holds. destruct Holds as (? & ? & ->). apply member_some. exists (person_meant U b). split; [|reflexivity].
        apply related_trimmed. auto using admitted_starts.
      + revert Holds. apply at_least_mono. intros v []. split; auto. apply (data_carries true); auto using admitted_starts.
    - intros Open Holds x y <-. apply (edge_carries true _ _ _ Open), Holds. reflexivity.
    - intros []%andb_prop Holds x y (? & ? & ?)%chain_trimmed. apply related_trimmed. split; [apply Holds|split]; eauto using within_starts.
    - intros ? Holds x v []. split; [apply Holds|]; eauto using within_starts.
    - intros Ok NoMatch. apply rule_as_queries. intros q Query who what [Named Atoms]. apply (forallb_in Ok) in Query as All.
      assert (Body : forall a, In (true, a) (signed_atoms q) -> atom_holds I who what a /\ Forall (is_in_place who) (edge_ends a)).
      { intros a Ha. destruct (andb_prop _ _ (forallb_in All Ha)) as [_ Fine]. apply (atom_carries false _ who what Fine), (Atoms _ Ha). }
      assert (Placed : Forall (is_in_place who) (body_ends q)) by (apply Forall_flat_map, Forall_forall; intros [[] a] Ha; [apply Body, Ha|constructor]).
      apply (NoMatch q who what); auto. split; auto. intros [[] a] Ha; [apply Body, Ha|]. destruct (andb_prop _ _ (forallb_in All Ha)) as [Ends Fine].
      intros ?. apply (Atoms _ Ha), (atom_carries true _ who what Fine). split; auto. apply Forall_forall.
      intros [x s] [Own|([y r] & Hb & [E%Pos.eqb_eq%person_injective Within]%andb_prop)%existsb_exists]%(forallb_in Ends)%orb_prop.
      + destruct x as [b|]; [apply (admitted_starts _ _ Own)|apply open_starts, Own].
      + simpl in E. subst y. apply (within_starts _ _ _ Within), (proj1 (Forall_forall _ _) Placed _ Hb).
  Qed.

  Theorem trimming ks sought : all_survive ks sought = true -> has_built_in_properties I -> (forall k, In k ks -> nearly_meets k) ->
    has_built_in_properties trimmed /\ (forall k, In k ks -> meets kept k) /\ forall x, member U sought x -> member kept sought x.
  Proof.
    unfold all_survive, both_open. rewrite !andb_true_iff. intros [[[[? ?] ?] All] Sought] (? & Bottom & ? & NoValue) Nearly. split; [|split].
    - repeat apply conj; [intros x y; repeat split|intros x y [[]%Bottom _]|intros x v; split|intros x v [[]%NoValue _]]; auto using open_starts.
    - intros k Hk. apply still_meets; auto. apply (forallb_in All Hk).
    - intros x. apply (concept_carries _ _ x Sought).
  Qed.
End Trimming.
