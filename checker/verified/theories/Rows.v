(** * A hierarchy or a realization is exact if each subsumption that no lemma gives fails at some world *)

From Cpdl Require Import Basics Map Literals Automata Terms Clauses Regions Graph Models.

(** The literal that a clause of at most two says implies the other. *)
Definition implication (ls : clause) : option (literal * literal) :=
  match ls with
  | [] => Some (truth, neg truth)
  | [Is t] => Some (truth, Is t)
  | [No t] => Some (Is t, neg truth)
  | [No s; Is t] | [Is t; No s] => Some (Is s, Is t)
  | _ => None
  end.

Definition consequences := by_literal (list literal).

Definition next_to (implied : consequences) (k : literal) : list literal :=
  match get_literal implied k with Some ls => ls | None => [] end.

Definition implications (lemmas : Wide.trie clause) (keys : list key) : option consequences :=
  try_fold (fun implied key =>
              do ls <- Wide.get lemmas key; do (k, l) <- implication ls; Some (put_literal implied k (l :: next_to implied k)))
           keys no_literals.

(** The literals that chains of implications lead to. *)
Definition follow (implied : consequences) (starts : list literal) : option (list literal) :=
  repeat_until (fun '(seen, found, pending) =>
                  match pending with
                  | [] => inr found
                  | l :: pending =>
                      inl (if marked seen l then (seen, found, pending) else (mark seen l, l :: found, next_to implied l ++ pending))
                  end) (no_literals, [], starts).

Lemma follow_keeps (P : literal -> Prop) implied starts found : follow implied starts = Some found ->
  (forall k l, In l (next_to implied k) -> P k -> P l) -> Forall P starts -> Forall P found.
Proof.
  intros E Next Starts. apply (repeat_until_keeps (fun '(_, found, pending) => Forall P found /\ Forall P pending) _ _ _ _ E); auto.
  intros [[seen old] [|l pending]] [Old Pending]; auto. inversion_clear Pending. destruct marked; auto.
  rewrite Forall_app, (Forall_forall _ (next_to _ _)). eauto 6.
Qed.

Fixpoint first_leaf (t : tree site) (R : region) : positive :=
  match t with
  | Leaf s => fst s
  | Fork l r => if is_empty (first_half R) then first_leaf r (second_half R) else first_leaf l (first_half R)
  end.

Definition some_site (G : graph) (R : region) : option positive :=
  require negb (is_empty R);
  let w := first_leaf (sites G) R in require member R w && Pos.eqb (fst (leaf_at (sites G) w)) w; Some w.

(** The classes that hold at each site. *)
Definition classes_by_site (all : list name) (e : evidence) : trie (list name) :=
  group (flat_map (fun c => map (fun s => (fst s, c)) (sites_in (graph_shown e) (extent_shown e (Proposition c)))) all).

Section Rows.
  Variables (T : terms) (is_class : set) (implied : consequences) (shown : list (evidence * trie (list name))).

  Definition class_of (l : literal) : option name :=
    match l with
    | Is t => match node_of T t with Some (TAtom (Proposition c)) => require mem is_class c; Some c | _ => None end
    | No _ => None
    end.

  (** The classes of the first world that has the subject. It refutes all the others. *)
  Fixpoint candidates (subject : evidence -> region) (es : list (evidence * trie (list name))) : option (list name) :=
    match es with
    | [] => None
    | (e, by_site) :: es =>
        match some_site (graph_shown e) (subject e) with Some w => Some (under by_site w) | None => candidates subject es end
    end.

  Definition is_refuted (subject : evidence -> region) (c : name) : bool :=
    existsb (fun '(e, _) => if some_site (graph_shown e) (minus (subject e) (extent_shown e (Proposition c))) then true else false) shown.

  Definition classes_above (l : literal) (subject : evidence -> region) : option (option (list name)) :=
    do above <- follow implied [l; truth];
    match candidates subject shown with
    | None => require existsb (literal_eqb (neg truth)) above; Some None
    | Some cs =>
        let names := choose class_of above in
        let proved := set_of id names in
        require forallb (fun c => mem proved c || is_refuted subject c) cs; Some (Some names)
    end.

  Definition row_of (a : atom) : option row :=
    do l <- term T (TAtom a); do above <- classes_above l (fun e => extent_shown e a); Some (a, above).
End Rows.

(** With [and_true], the format also asks for the classes of [true]. No row reports them. *)
Definition check_rows T (all : list name) lemmas keys (es : list evidence) (subjects : list atom) (and_true : bool) :=
  do implied <- implications lemmas keys;
  let is_class := set_of id all in
  let shown := map (fun e => (e, classes_by_site all e)) es in
  require negb and_true || (if classes_above T is_class implied shown truth (fun _ => Everywhere) then true else false);
  traverse (row_of T is_class implied shown) subjects.

Definition classes_among (all : list name) (rows : list row) : list name :=
  filter (mem (set_of id (flat_map (fun r => match snd r with Some above => above | None => [] end) rows))) all.

Lemma in_classes_among P rows a above c : Forall (is_exact P) rows -> In (a, Some above) rows -> In c above ->
  In c (classes_among (classes P) rows).
Proof.
  rewrite Forall_forall. intros Exact Row Above. apply filter_In. split; [apply (Exact _ Row), Above|].
  apply mem_set_of. exists c. rewrite in_flat_map. eauto.
Qed.

Section Sound.
  Variables (P : problem) (T : terms) (lemmas : Wide.trie clause) (es : list evidence).
  Hypothesis Proved : forall M, is_model P M -> exists V, Interprets M T V /\ Wide.always (fun _ => valid V) lemmas.
  Hypothesis Shown : Forall (shows P) es.

  Lemma implications_sound M V keys implied k l x : Interprets M T V -> Wide.always (fun _ => valid V) lemmas ->
    implications lemmas keys = Some implied -> In l (next_to implied k) -> here V k x -> here V l x.
  Proof.
    intros Sound Valid E. pattern implied. eapply try_fold_keeps; [|exact E|].
    2: { cbn beta. unfold next_to. rewrite get_no_literals. intros []. }
    clear E. cbn beta. intros old key new H Old. destruct Wide.get as [ls|] eqn:G; [|discriminate].
    destruct (Valid _ _ G x x) as (j & Hj & Holds). destruct implication as [[from to]|] eqn:I; [injection H as <-|discriminate].
    unfold next_to at 1. rewrite get_put_literal. destruct (literal_eqb_spec k from) as [<-|]; auto. intros [->|]; auto.
    clear Old. unfold implication, here in *. succeed; simpl in *; intuition (subst; simpl in *; tauto).
  Qed.

  Lemma some_site_sound e R w : In e es -> some_site (graph_shown e) R = Some w ->
    is_site (graph_shown e) w /\ member R w = true /\
    exists M x, is_model P M /\ forall a, has M a x <-> member (extent_shown e a) w = true.
  Proof.
    intros (_ & M & ? & _ & Copy)%(proj1 (Forall_forall _ _) Shown). unfold some_site. destruct is_empty; [discriminate|].
    simpl. destruct (_ && _) eqn:E; [intros [= <-]|discriminate]. apply andb_prop in E as [? Site%Pos.eqb_eq].
    destruct (Copy _ Site). eauto 6.
  Qed.

  Let shown := map (fun e => (e, classes_by_site (classes P) e)) es.

  Lemma candidates_sound a cs : candidates (fun e => extent_shown e a) shown = Some cs ->
    exists M x, is_model P M /\ has M a x /\ forall c, In c (classes P) -> has M (Proposition c) x -> In c cs.
  Proof.
    unfold shown. generalize (incl_refl es). generalize es at 1 3 as rest.
    induction rest as [|e rest IH]; [discriminate|]. intros [He ?]%incl_cons_inv. cbn [map candidates].
    destruct some_site as [w|] eqn:E; [intros [= <-]|auto]. apply some_site_sound in E as (? & ? & M & x & ? & Has); auto.
    exists M, x. setoid_rewrite Has. split; auto. split; auto. intros c ? ?. destruct (proj1 (Forall_forall _ _) Shown _ He) as [[U] _].
    apply in_group, in_flat_map. exists c. split; auto. apply in_map_iff. exists (w, neighbours (graph_shown e) w).
    rewrite in_sites_in. auto.
  Qed.

  Lemma row_sound keys implied a r : implications lemmas keys = Some implied ->
    row_of T (set_of id (classes P)) implied shown a = Some r -> fst r = a /\ is_exact P r.
  Proof.
    intros Implied. unfold row_of, classes_above. destruct term as [l|] eqn:L; [|discriminate].
    destruct follow as [above|] eqn:E; [|discriminate].
    assert (Above : forall k M x, In k above -> is_model P M -> has M a x -> exists V, Interprets M T V /\ here V k x).
    { intros k M x Reach (V & Sound & ?)%Proved ?. exists V. split; auto.
      revert k Reach. apply Forall_forall, (follow_keeps _ _ _ _ E); [eauto using implications_sound|].
      repeat constructor; [apply (term_means _ _ L); auto|apply truth_holds]. }
    assert (Only : forall M x, (forall f, In f [Atom a] -> holds M f x) <-> has M a x).
    { split; [intros H; apply (H (Atom a)); left; auto|intros ? ? [<-|[]]; auto]. }
    destruct candidates as [cs|] eqn:C.
    - destruct forallb eqn:All; [intros [= <-]|discriminate]. apply candidates_sound in C as (M & x & Model & Has & Cs).
      split; auto. split; [exists M, x; rewrite Only; auto|]. intros c. split.
      + intros (k & Hk & K)%in_choose. unfold class_of in K. succeed. split; [apply (mem_set_of_inj id); auto|].
        intros N y ? ?%Only. destruct (Above _ N y Hk) as (V & Sound & ?); auto. apply (node_means _ _ Heqo y y). auto.
      + intros [Class Entails]. assert (Hc : In c cs) by (apply Cs, Entails, Only; auto).
        apply (forallb_in All), orb_prop in Hc as [Hc|([e ?] & (? & [= -> _] & He)%in_map_iff & H)%existsb_exists];
          [apply (mem_set_of_inj id) in Hc; auto|].
        destruct some_site as [w|] eqn:W; [|discriminate]. apply some_site_sound in W as (_ & W & N & y & ? & Atoms); auto.
        rewrite member_minus in W. apply andb_prop in W as [?%Atoms Lacks].
        rewrite (proj1 (Atoms _)) in Lacks; [discriminate|]. apply Entails, Only; auto.
    - destruct existsb eqn:Never; [intros [= <-]|discriminate]. apply (existsb_detects _ _ _ literal_detects) in Never.
      split; auto. intros (M & x & ? & ?%Only). destruct (Above _ M x Never) as (V & Sound & []); auto. apply truth_holds.
  Qed.

  Theorem rows_sound keys subjects and_true rows : check_rows T (classes P) lemmas keys es subjects and_true = Some rows ->
    map fst rows = subjects /\ Forall (is_exact P) rows.
  Proof.
    unfold check_rows. destruct implications eqn:Implied; [|discriminate]. destruct (_ || _); [|discriminate]. revert rows.
    induction subjects as [|a subjects IH]; cbn [traverse]; [intros ? [= <-]; auto|].
    destruct row_of eqn:R; [|discriminate]. destruct traverse; [intros ? [= <-]|discriminate].
    destruct (IH _ eq_refl) as [<- ?], (row_sound _ _ _ _ Implied R) as [<- ?]. auto.
  Qed.
End Sound.
