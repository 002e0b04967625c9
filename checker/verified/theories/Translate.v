(** * From the problem's formulas and programs to terms and automata *)

From Coq Require Import Relation_Operators.
From Cpdl Require Import Listing Basics Map Literals Automata Terms Guarded.

(** A program and its converse. *)
Definition both_ways : Type := regex * regex.

Record scope := { formulas : Dense.table literal; programs : trie both_ways }.

Definition formula_named (E : scope) (n : name) : option literal := Dense.get (formulas E) (key_of n).

(** The problem in terms. The goals are the local formulas and the negated conjecture. *)
Record theory := { assumed : list literal; goals : list literal; bounds : list (both_ways * name) }.

Definition reverse (d : diagram) : diagram :=
  {| initial := final d; final := initial d; arrows := map (fun '(p, s, q) => (q, flip s, p)) (arrows d) |}.

Section Translate.
  Variable T : terms.

  Fixpoint diamond (r : regex) (l : literal) : option literal :=
    match r with
    | RLabel (Go s) => term T (TStep s l)
    | RLabel (Try t) => all_of T [t; l]
    | RSequence r s => do k <- diamond s l; diamond r k
    | RChoice r s => do j <- diamond r l; do k <- diamond s l; any_of T [j; k]
    | RStar _ | RDiagram _ _ => do a <- find_automaton T (guarded r); term T (TReach a 1 l)
    end.

  Definition translate_formula (E : scope) (f : flat_formula) : option literal :=
    let of := formula_named E in
    match f with
    | FTop => Some truth
    | FBottom => Some (neg truth)
    | FAtom a => term T (TAtom a)
    | FNot f => do l <- of f; Some (neg l)
    | FAnd fs => do ls <- traverse of fs; all_of T ls
    | FOr fs => do ls <- traverse of fs; any_of T ls
    | FImplies f g => do k <- of f; do l <- of g; any_of T [neg k; l]
    | FIff f g =>
        do k <- of f; do l <- of g;
        do there <- any_of T [neg k; l]; do back <- any_of T [neg l; k]; all_of T [there; back]
    | FBox p f => do r <- get (programs E) p; do l <- of f; do k <- diamond (fst r) (neg l); Some (neg k)
    | FDiamond p f => do r <- get (programs E) p; do l <- of f; diamond (fst r) l
    | FAtLeast n s f =>
        do l <- of f;
        if N.eqb n 0 then Some truth
        else if N.eqb n 1 then term T (TStep s l)
        else do k <- swap T l; count_edges T n s k
    | FLoop a => do k <- term T TSame; count_edges T 1 (Forward a) k
    | FOverlap s r => do k <- term T (TEdge r); count_edges T 1 s k
    end.

  Definition translate_program (E : scope) (p : flat_program) : option both_ways :=
    let of := get (programs E) in
    match p with
    | PAction a => Some (RLabel (Go (Forward a)), RLabel (Go (Backward a)))
    | PConverse p => do (r, r') <- of p; Some (r', r)
    | PSequence p q => do (r, r') <- of p; do (s, s') <- of q; Some (RSequence r s, RSequence s' r')
    | PChoice p q => do (r, r') <- of p; do (s, s') <- of q; Some (RChoice r s, RChoice r' s')
    | PStar p => do (r, r') <- of p; Some (RStar r, RStar r')
    | PTest f => do l <- formula_named E f; Some (RLabel (Try l), RLabel (Try l))
    | PDiagram n d => require within n d && within n (reverse d); Some (RDiagram n d, RDiagram n (reverse d))
    end.

  Definition extend (E : scope) (d : definition) : option scope :=
    match d with
    | Formula n f =>
        do l <- translate_formula E f; Some {| formulas := Dense.put (formulas E) (key_of n) l; programs := programs E |}
    | Program n p =>
        do r <- translate_program E p; Some {| formulas := formulas E; programs := put (programs E) n r |}
    end.

  (** Turns an inclusion so that its right side is no converse. *)
  Definition translate_inclusion (E : scope) '((p, s) : name * symbol) : option (both_ways * name) :=
    do (r, r') <- get (programs E) p;
    Some match s with Forward a => ((r, r'), a) | Backward a => ((r', r), a) end.

  Definition translate (L : listing) : option theory :=
    do E <- try_fold extend (definitions L) {| formulas := Dense.blank; programs := Empty |};
    do everywhere <- traverse (formula_named E) (listed_globals L);
    do at_root <- traverse (formula_named E) (listed_locals L);
    do denied <- match listed_conjecture L with Some f => do l <- formula_named E f; Some [neg l] | None => Some [] end;
    do sides <- traverse (translate_inclusion E) (listed_inclusions L);
    Some {| assumed := everywhere; goals := denied ++ at_root; bounds := sides |}.
End Translate.

Lemma star_mono {A} (R S : A -> A -> Prop) x y :
  (forall x y, R x y -> S x y) -> clos_refl_trans _ R x y -> clos_refl_trans _ S x y.
Proof. induction 2; eauto using clos_refl_trans. Qed.

Lemma star_flip {A} (R S : A -> A -> Prop) x y :
  (forall x y, R x y -> S y x) -> clos_refl_trans _ R x y -> clos_refl_trans _ S y x.
Proof. induction 2; eauto using clos_refl_trans. Qed.

Lemma walk_flip M d e : (forall p s q, In (p, s, q) (arrows d) -> In (q, flip s, p) (arrows e)) ->
  forall p x q y, walk M d p x q y -> walk M e q y p x.
Proof.
  intros Turn p x q y Walk. enough (forall r z, walk M e p x r z -> walk M e q y r z) by auto using walk_stay.
  induction Walk; auto. intros. apply IHWalk. eapply walk_step; eauto. apply edge_flip. auto.
Qed.

Lemma reverse_leads M d x y : leads M (Diagram (reverse d)) x y <-> leads M (Diagram d) y x.
Proof.
  split; intros (p & q & ? & ? & Walk); exists q, p; repeat apply conj; auto; revert Walk; apply walk_flip;
    intros u s v; simpl; rewrite in_map_iff.
  - intros ([[] ?] & [= <- <- <-] & ?). rewrite flip_flip. auto.
  - exists (u, s, v). auto.
Qed.

Lemma holds_and M fs x : holds M (And fs) x <-> forall f, In f fs -> holds M f x.
Proof. simpl. induction fs; simpl; [|rewrite IHfs]; intuition (subst; auto). Qed.

Lemma holds_or M fs x : holds M (Or fs) x <-> exists f, In f fs /\ holds M f x.
Proof. simpl. induction fs; simpl; [|rewrite IHfs]; firstorder (subst; auto). Qed.

(** What the root must have, for the answer to be [Sat] or [Invalid]. *)
Definition is_root (P : problem) (M : structure) (x : world M) : Prop :=
  (forall f, In f (locals P) -> holds M f x) /\ forall g, conjecture P = Some g -> ~ holds M g x.

Section Correct.
  Context {M T V} {Sound : Interprets M T V}.

  Definition denotes (l : literal) (P : world M -> Prop) := forall x y, value V l x y <-> P x.

  Definition spans (r : both_ways) (R : world M -> world M -> Prop) :=
    well_formed (fst r) /\ well_formed (snd r) /\
    (forall x y, follows V (fst r) x y <-> R x y) /\ (forall x y, follows V (snd r) x y <-> R y x).

  Lemma truth_here x : here V truth x.
  Proof. apply truth_holds. Qed.

  Lemma denotes_neg l P : denotes l P -> denotes (neg l) (fun x => ~ P x).
  Proof. intros D x y. rewrite value_neg, (D x y). reflexivity. Qed.

  Lemma step_denotes s l k P : term T (TStep s l) = Some k -> denotes l P ->
    denotes k (fun x => exists z, edge M s x z /\ P z).
  Proof.
    intros [_ E]%term_means D x y. rewrite E. unfold here, denotes in *. setoid_rewrite D. reflexivity.
  Qed.

  Fixpoint has_world_tests (r : regex) : Prop :=
    match r with
    | RLabel (Try t) => worldly V t
    | RSequence r s | RChoice r s => has_world_tests r /\ has_world_tests s
    | _ => True
    end.

  Lemma diamond_denotes r : forall l k P, diamond T r l = Some k -> well_formed r -> has_world_tests r ->
    denotes l P -> denotes k (before V r P).
  Proof.
    assert (Reach : forall r l k P, (do a <- find_automaton T (guarded r); term T (TReach a 1 l)) = Some k ->
      well_formed r -> denotes l P -> denotes k (before V r P)).
    { clear r. intros r l k P H WF D x y. destruct find_automaton eqn:A; [|discriminate].
      apply term_means in H as [_ E]. rewrite E, (find_automaton_eq _ _ A). unfold before, here, denotes in *.
      setoid_rewrite D. setoid_rewrite (fun z => guarded_exact V truth_here r x z WF). reflexivity. }
    induction r as [[t|s]|r IHr s IHs|r IHr s IHs|r _|n d]; intros l k P H WF Tests D; eauto; simpl in H.
    - intros x y. rewrite (both_value _ _ _ H), (D x y), (Tests x y). unfold before; simpl.
      split; [intros []|intros (? & [<- ?] & ?)]; eauto.
    - eapply step_denotes; eauto.
    - destruct (diamond T s l) eqn:S; [|discriminate]. destruct WF, Tests. intros x y.
      assert (K : denotes k (before V r (before V s P))) by eauto. rewrite (K x y). unfold before; simpl.
      split; [intros (? & ? & ? & ? & ?)|intros (? & (? & ? & ?) & ?)]; eauto 6.
    - destruct (diamond T r l) eqn:R, (diamond T s l) eqn:S; try discriminate. destruct WF, Tests. intros x y.
      assert (A : denotes l0 (before V r P)) by eauto. assert (B : denotes l1 (before V s P)) by eauto.
      rewrite (either_value _ _ _ H), (A x y), (B x y). unfold before; simpl.
      split; [intros [(? & ? & ?)|(? & ? & ?)]|intros (? & [] & ?)]; eauto.
  Qed.

  Definition stands_for (r : both_ways) (p : program) :=
    spans r (leads M p) /\ has_world_tests (fst r) /\ has_world_tests (snd r).

  Definition in_scope (E : scope) (FP : (name -> formula) * (name -> program)) :=
    (forall n l, formula_named E n = Some l -> denotes l (holds M (fst FP n))) /\
    always (fun n r => stands_for r (snd FP n)) (programs E).

  Lemma operands_denote E F P fs ls : in_scope E (F, P) -> traverse (formula_named E) fs = Some ls ->
    (forall f, In f (map F fs) -> exists l, In l ls /\ denotes l (holds M f)) /\
    (forall l, In l ls -> exists f, In f (map F fs) /\ denotes l (holds M f)).
  Proof.
    intros [Fs _] [Out Back]%traverse_in. split.
    - intros f (n & <- & (l & ? & ?)%Out)%in_map_iff. eauto.
    - intros l (n & ? & ?)%Back. eauto using in_map.
  Qed.

  Lemma all_operands E F P fs ls x y : in_scope E (F, P) -> traverse (formula_named E) fs = Some ls ->
    (forall l, In l ls -> value V l x y) <-> forall f, In f (map F fs) -> holds M f x.
  Proof.
    intros S H. destruct (operands_denote _ _ _ _ _ S H) as [Out Back].
    split; [intros All f (l & ? & D)%Out|intros All l (f & ? & D)%Back]; apply (D x y); auto.
  Qed.

  Lemma formula_denotes E F P f l : in_scope E (F, P) -> translate_formula T E f = Some l ->
    denotes l (holds M (unfold_formula F P f)).
  Proof.
    intros S H x y. pose proof S as [Fs Ps]. unfold always in Fs, Ps. cbn [fst snd] in *.
    destruct f; cbn [translate_formula unfold_formula] in *;
      repeat match type of H with
      | match formula_named E ?n with _ => _ end = _ =>
          let D := fresh "D" in destruct (formula_named E n) eqn:D; [apply Fs in D|discriminate]
      | match get (programs E) ?n with _ => _ end = _ =>
          destruct (get (programs E) n) eqn:R; [apply Ps in R as ((WF & _ & R & _) & Tests & _)|discriminate]
      | match ?e with Some _ => _ | None => None end = _ => let K := fresh "K" in destruct e eqn:K; [|discriminate]
      end.
    - succeed. simpl. intuition auto using truth_holds.
    - succeed. simpl. intuition auto using truth_holds.
    - apply (term_means _ _ H).
    - succeed. apply (denotes_neg _ _ D).
    - rewrite holds_and, (all_of_value _ _ H). eapply all_operands; eauto.
    - rewrite holds_or, (any_of_value _ _ H). destruct (operands_denote _ _ _ _ _ S K) as [Out Back].
      split; [intros (k & (f & ? & D)%Back & ?); exists f|intros (f & (k & ? & D)%Out & ?); exists k];
        specialize (D x y); tauto.
    - rewrite (either_value _ _ _ H), value_neg, (D x y), (D0 x y). simpl. cases (holds M (F f) x); tauto.
    - rewrite (both_value _ _ _ H), (either_value _ _ _ K), (either_value _ _ _ K0), !value_neg, (D x y), (D0 x y).
      simpl. cases (holds M (F f) x); cases (holds M (F g) x); tauto.
    - succeed. rewrite value_neg, (diamond_denotes _ _ _ _ K WF Tests (denotes_neg _ _ D) x y).
      unfold before. setoid_rewrite R. simpl. split; [intros N z ?; apply NNPP; eauto|intros All (z & ? & ?); auto].
    - rewrite (diamond_denotes _ _ _ _ H WF Tests D x y). unfold before. setoid_rewrite R. reflexivity.
    - simpl. destruct (N.eqb_spec n 0) as [->|_]; [|destruct (N.eqb_spec n 1) as [->|_]].
      + succeed. split; intros; [apply at_least_0|apply truth_holds].
      + rewrite at_least_1. apply (step_denotes _ _ _ _ H D).
      + destruct swap eqn:K; [|discriminate]. rewrite (count_edges_value _ _ _ _ H). apply at_least_iff.
        intros z. rewrite (swap_value _ _ K), (D z x). reflexivity.
    - rewrite (count_edges_value _ _ _ _ H), at_least_1. apply term_means in K. simpl in K. setoid_rewrite K.
      simpl. split; [intros (? & ? & <-)|]; eauto.
    - rewrite (count_edges_value _ _ _ _ H), at_least_1. apply term_means in K. simpl in K. setoid_rewrite K.
      reflexivity.
  Qed.

  Lemma program_stands E F P p r : in_scope E (F, P) -> translate_program E p = Some r ->
    stands_for r (unfold_program F P p).
  Proof.
    intros [Fs Ps] H. unfold always, stands_for, spans in *. cbn [fst snd] in *.
    destruct p; cbn [translate_program unfold_program] in *;
      repeat match type of H with
      | match get (programs E) ?n with _ => _ end = _ =>
          let G := fresh in let R := fresh "R" in let B := fresh "B" in
          destruct (get (programs E) n) as [[]|] eqn:G; [apply Ps in G as ((? & ? & R & B) & ? & ?)|discriminate]
      end; succeed; cbn [fst snd well_formed has_world_tests follows] in *; repeat apply conj; auto;
      try (intros x y; try apply reverse_leads; simpl; rewrite ?R, ?B, ?R0, ?B0; try reflexivity).
    - setoid_rewrite R. setoid_rewrite R0. reflexivity.
    - setoid_rewrite B. setoid_rewrite B0. split; intros (? & ? & ?); eauto.
    - split; apply star_mono, R.
    - split; apply star_flip; intros ? ?; apply B.
    - unfold here. rewrite (Fs _ _ Heqo x x). reflexivity.
    - unfold here. rewrite (Fs _ _ Heqo x x). split; intros [-> ?]; auto.
    - rewrite !(Fs _ _ Heqo x). reflexivity.
    - rewrite !(Fs _ _ Heqo x). reflexivity.
  Qed.

  Lemma extend_scope ds : forall E FP E', try_fold (extend T) ds E = Some E' -> in_scope E FP ->
    in_scope E' (fold_left define ds FP).
  Proof.
    induction ds as [|d ds IH]; simpl; intros E [F P] E' H S; [succeed; auto|].
    destruct (extend T E d) eqn:X; [|discriminate]. apply (IH _ _ _ H).
    destruct d; simpl in X; succeed; split; try apply S; simpl; unfold update;
      [intros k v [[->%key_of_inj ->]|[N G]]%Dense.get_put_inv|intros k v [[-> ->]|[N G]]%get_put_inv];
      rewrite ?Pos.eqb_refl, ?(proj2 (Pos.eqb_neq k n)) by congruence; eauto using formula_denotes, program_stands; apply S, G.
  Qed.

  Definition is_bound (b : both_ways * name) := forall x y, follows V (fst (fst b)) x y -> relation M (snd b) x y.

  Record translates (P : problem) (Th : theory) : Prop := {
    model_iff : is_model P M <->
      (forall l x y, In l (assumed Th) -> value V l x y) /\ forall b, In b (bounds Th) -> is_bound b;
    root_iff : forall x, is_root P M x <-> forall l, In l (goals Th) -> here V l x;
    bounds_span : forall b, In b (bounds Th) -> spans (fst b) (follows V (fst (fst b)))
  }.

  Lemma inclusion_bound E F P p s b : in_scope E (F, P) -> translate_inclusion E (p, s) = Some b ->
    spans (fst b) (follows V (fst (fst b))) /\ (is_bound b <-> forall x y, leads M (P p) x y -> edge M s x y).
  Proof.
    intros [_ Ps]. simpl. destruct get as [[r r']|] eqn:G; [|discriminate]. intros [= <-].
    apply Ps in G as ((? & ? & R & B) & _). unfold spans, is_bound.
    destruct s; simpl in *; setoid_rewrite B; try setoid_rewrite R; intuition.
  Qed.

  Theorem translation_correct L Th : translate T L = Some Th -> translates (problem_of L) Th.
  Proof.
    unfold translate, problem_of. destruct try_fold as [E|] eqn:S; [|discriminate].
    apply (extend_scope _ _ (fun _ => Top, fun _ => Test Top)) in S.
    2: { split; [|apply always_empty]. intros n l. unfold formula_named. simpl. rewrite Dense.get_blank. discriminate. }
    destruct fold_left as [F P].
    destruct traverse eqn:G; [|discriminate]. destruct (traverse (formula_named E) (listed_locals L)) eqn:Lo; [|discriminate].
    destruct (match listed_conjecture L with Some _ => _ | None => _ end) eqn:C; [|discriminate].
    destruct (traverse (translate_inclusion E) (listed_inclusions L)) eqn:B; [|discriminate]. apply traverse_in in B as [Out Back].
    intros [= <-]. split; unfold is_model, is_root; simpl.
    - split; intros [Globals Bounds]; split.
      + intros k x y. revert k. apply (all_operands _ _ _ _ _ x y S G). auto.
      + intros b ([p s] & B & Hp)%Back. apply (inclusion_bound _ _ _ _ _ _ S B). intros x y. apply Bounds.
        apply in_map_iff. exists (p, s). auto.
      + intros f x. revert f. apply (all_operands _ _ _ _ _ x x S G). auto.
      + intros p s x y ([] & [= <- <-] & (b & B & ?)%Out)%in_map_iff. apply (inclusion_bound _ _ _ _ _ _ S B). auto.
    - intros x. rewrite <- (all_operands _ _ _ _ _ x x S Lo). unfold here. setoid_rewrite in_app_iff.
      destruct (listed_conjecture L); succeed; simpl; [|split; [intros [] ? [[]|]|split]; auto; discriminate].
      pose proof (denotes_neg _ _ (proj1 S _ _ Heqo) x x) as D. simpl in D. split.
      + intros [? N] k [[<-|[]]|]; auto. apply D. auto.
      + intros All. split; auto. intros g [= <-]. apply D. auto.
    - intros b ([p s] & B & _)%Back. apply (inclusion_bound _ _ _ _ _ _ S B).
  Qed.
End Correct.
