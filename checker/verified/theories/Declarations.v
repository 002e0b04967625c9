(** * Declared terms have a meaning in every structure, since each refers only to earlier ones *)

From Cpdl Require Import Basics Map Literals Automata Terms.

(** An automaton is declared after its tests, and before the terms that use it. *)
Inductive declaration := DeclareTerm (t : key) (n : node) | DeclareAutomaton (a : positive).

Record vocabulary := {
  declarations : list declaration;
  automata : trie automaton;
  (** Hints: where to look for a term or an automaton. What is found there is compared with it. *)
  term_hint : node -> key;
  automaton_hint : automaton -> positive
}.

Record entry := { entry_node : node; without_x : bool; without_y : bool }.
Record table := { known : Dense.table entry; ready : set }.

Definition node_eqb (m n : node) : bool :=
  match m, n with
  | TAtom a, TAtom b => atom_eqb a b
  | TAnd ks, TAnd ls => list_eqb literal_eqb ks ls
  | TStep s k, TStep r l => symbol_eqb s r && literal_eqb k l
  | TReach a p k, TReach b q l => Pos.eqb a b && Pos.eqb p q && literal_eqb k l
  | TEdge s, TEdge r => symbol_eqb s r
  | TSame, TSame => true
  | TSwap k, TSwap l | TPick k, TPick l => literal_eqb k l
  | TCount m k, TCount n l => N.eqb m n && literal_eqb k l
  | _, _ => false
  end.

Lemma node_detects : detects node_eqb.
Proof.
  intros [] []; simpl; intros; succeed; try reflexivity; f_equal;
    solve [ apply atom_eqb_eq; auto | apply symbol_eqb_eq; auto | apply pos_detects; auto
          | apply literal_detects; auto | apply N.eqb_eq; auto | apply (list_detects _ literal_detects); auto
          | discriminate ].
Qed.

Section Declare.
  Variable words : vocabulary.

  Definition automaton_at (a : positive) : automaton :=
    match get (automata words) a with Some A => A | None => Empty end.

  Definition flag (f : entry -> bool) (m : Dense.table entry) (t : key) : bool := given e <- Dense.get m t; f e.

  (** Which worlds a node ignores. Fails on an operand that is undeclared or of the wrong kind. *)
  Definition kind (s : table) (n : node) : option (bool * bool) :=
    let operand l := Dense.get (known s) (term_of l) in
    let world_term l := require flag without_y (known s) (term_of l); Some (false, true) in
    match n with
    | TAtom _ => Some (false, true)
    | TAnd parts => do es <- traverse operand parts; Some (forallb without_x es, forallb without_y es)
    | TStep _ l | TPick l => world_term l
    | TReach a _ l => require mem (ready s) a; world_term l
    | TEdge _ | TSame => Some (false, false)
    | TSwap l => do e <- operand l; Some (without_y e, without_x e)
    | TCount n l => require N.ltb 0 n; do e <- operand l; Some (without_x e, true)
    end.

  Definition declare (s : table) (d : declaration) : option table :=
    match d with
    | DeclareTerm t n =>
        require negb (Dense.mem (known s) t);
        do (x, y) <- kind s n;
        Some {| known := Dense.put (known s) t {| entry_node := n; without_x := x; without_y := y |}; ready := ready s |}
    | DeclareAutomaton a =>
        require forallb (fun l => flag without_y (known s) (term_of l)) (tests_of (automaton_at a));
        Some {| known := known s; ready := put (ready s) a tt |}
    end.

  Definition terms_of (s : table) : terms :=
    {| node_of t := do e <- Dense.get (known s) t; Some (entry_node e);
       find n := let t := term_hint words n in do e <- Dense.get (known s) t; require node_eqb (entry_node e) n; Some t;
       automaton_of := automaton_at;
       find_automaton A := let a := automaton_hint words A in require automaton_eqb (automaton_at a) A; Some a;
       ignores_x := flag without_x (known s);
       ignores_y := flag without_y (known s) |}.

  Definition declare_all : option terms :=
    do s <- try_fold declare (DeclareTerm first_term (TAnd []) :: declarations words) {| known := Dense.blank; ready := Empty |};
    match Dense.get (known s) first_term with Some {| entry_node := TAnd [] |} => Some (terms_of s) | _ => None end.

  Variable M : structure.
  Implicit Types V U : interpretation M.

  Definition fits V (e : entry) (P : world M -> world M -> Prop) :=
    means automaton_at V (entry_node e) P /\
    (without_x e = true -> forall x x' y, P x y -> P x' y) /\
    (without_y e = true -> forall x y y', P x y -> P x y').

  Definition agree (m : Dense.table entry) V U := forall t, Dense.mem m t = true -> U t = V t.

  Definition tests_ready (s : table) := forall a l,
    mem (ready s) a = true -> In l (tests_of (automaton_at a)) -> flag without_y (known s) (term_of l) = true.

  (** Later declarations change [V] only on new terms, so the entries must fit whatever those become. *)
  Definition stable (m : Dense.table entry) V := forall U, agree m V U -> Dense.always (fun t e => fits U e (U t)) m.

  Section Node.
    Variables (s : table) (V : interpretation M).
    Hypotheses (Ready : tests_ready s) (Stable : stable (known s) V).

    Lemma operand_agrees l e U : Dense.get (known s) (term_of l) = Some e -> agree (known s) V U ->
      forall x y, value U l x y <-> value V l x y.
    Proof. intros G A x y. destruct l; simpl in *; rewrite A; unfold Dense.mem; rewrite ?G; reflexivity. Qed.

    Lemma operand_kind l e : Dense.get (known s) (term_of l) = Some e ->
      (without_x e = true -> forall x x' y, value V l x y -> value V l x' y) /\
      (without_y e = true -> forall x y y', value V l x y -> value V l x y').
    Proof.
      intros G. destruct (Stable V (fun _ _ => eq_refl) _ _ G) as (_ & X & Y).
      destruct l; simpl in *; split; intros; eauto.
    Qed.

    Lemma world_operand l U : flag without_y (known s) (term_of l) = true -> agree (known s) V U ->
      worldly U l /\ forall x, here U l x <-> here V l x.
    Proof.
      unfold flag, worldly, here. destruct Dense.get eqn:G; [|discriminate]. intros Y A.
      setoid_rewrite (operand_agrees _ _ _ G A). split; [split; apply (operand_kind _ _ G), Y|reflexivity].
    Qed.

    Lemma node_has_meaning n bx by_ : kind s n = Some (bx, by_) ->
      exists P, forall U, agree (known s) V U -> fits U {| entry_node := n; without_x := bx; without_y := by_ |} P.
    Proof.
      unfold fits. destruct n as [a|parts|r l|a q l|r| |l|n l|l]; simpl; intros K.
      - succeed. exists (fun x _ => has M a x). intuition discriminate.
      - destruct traverse as [es|] eqn:E; succeed. apply traverse_in in E as [E _].
        exists (fun x y => forall l, In l parts -> value V l x y). intros U A. repeat apply conj.
        + intros x y. split; intros All l Hl; destruct (E _ Hl) as (e & G & _); apply (operand_agrees _ _ _ G A); auto.
        + intros F x x' y All l Hl. destruct (E _ Hl) as (e & G & He).
          eapply (proj1 (operand_kind _ _ G)); eauto using forallb_in.
        + intros F x y y' All l Hl. destruct (E _ Hl) as (e & G & He).
          eapply (proj2 (operand_kind _ _ G)); eauto using forallb_in.
      - destruct flag eqn:F; succeed. exists (fun x _ => exists z, edge M r x z /\ here V l z).
        intros U A. destruct (world_operand _ _ F A) as [? E]. setoid_rewrite E. intuition discriminate.
      - destruct mem eqn:R; [|discriminate]. destruct flag eqn:F; succeed.
        exists (fun x _ => exists z, runs V (automaton_at a) q x z /\ here V l z).
        intros U A. destruct (world_operand _ _ F A) as [? E]. setoid_rewrite E.
        assert (Tests := fun t Ht => world_operand t U (Ready a t R Ht) A).
        repeat apply conj; auto; try discriminate; [apply Tests|].
        intros x _. split; intros (z & Run & ?); exists z; split; auto; revert Run; apply run_tests;
          intros t w Ht; apply (Tests t Ht).
      - succeed. exists (edge M r). intuition discriminate.
      - succeed. exists eq. intuition discriminate.
      - destruct Dense.get eqn:G; succeed. exists (fun x y => value V l y x). intros U A.
        destruct (operand_kind _ _ G). setoid_rewrite (operand_agrees _ _ _ G A). intuition eauto.
      - destruct N.ltb; [|discriminate]. destruct Dense.get eqn:G; succeed.
        exists (fun x _ => at_least n (value V l x)). intros U A. repeat apply conj; auto.
        + intros x _. apply at_least_iff. intros. symmetry. eapply operand_agrees; eauto.
        + intros X x x' _. apply at_least_mono. intros z. apply (operand_kind _ _ G), X.
      - destruct flag eqn:F; succeed.
        assert (exists c, match c with Some z => here V l z | None => forall z, ~ here V l z end) as [c C].
        { destruct (classic (exists z, here V l z)) as [[z ?]|]; [exists (Some z)|exists None]; eauto. }
        exists (fun x _ => c = Some x). intros U A. destruct (world_operand _ _ F A) as [? E].
        repeat apply conj; auto; try discriminate. exists c. split; [reflexivity|].
        destruct c; setoid_rewrite E; auto.
    Qed.
  End Node.

  Lemma declare_keeps s d s' : declare s d = Some s' ->
    tests_ready s /\ (exists V, stable (known s) V) -> tests_ready s' /\ exists V, stable (known s') V.
  Proof.
    intros D (Ready & V & Stable). destruct d as [t n|a]; simpl in D.
    - destruct (Dense.mem (known s) t) eqn:New; [discriminate|]. simpl in D.
      destruct kind as [[x y]|] eqn:K; succeed. split; simpl.
      { intros a l R Hl. specialize (Ready a l R Hl). unfold flag, Dense.mem in *. simpl. rewrite Dense.get_put.
        destruct (key_eqb_spec (term_of l) t) as [<-|]; auto. destruct (Dense.get (known s) (term_of l)); discriminate. }
      destruct (node_has_meaning s V Ready Stable _ _ _ K) as [P Fits].
      exists (fun u => if key_eqb u t then P else V u). intros U A.
      assert (Old : agree (known s) V U).
      { intros u Hu. rewrite A by (apply Dense.mem_put; auto). destruct (key_eqb_spec u t); congruence. }
      apply Dense.always_put; auto. rewrite A by (apply Dense.mem_put; auto). destruct (key_eqb_spec t t); [auto|easy].
    - destruct forallb eqn:F; succeed. split; eauto.
      intros b l [->|R]%mem_put Hl; simpl; [apply (forallb_in F Hl)|eauto].
  Qed.

  Theorem declared_terms_have_meaning T : declare_all = Some T -> exists V, Interprets M T V.
  Proof.
    unfold declare_all. destruct try_fold as [s|] eqn:D; [|discriminate].
    apply (try_fold_keeps _ _ declare_keeps) in D as (_ & V & Stable).
    2: { split; [discriminate|]. exists (fun _ _ _ => True). intros ? _. apply Dense.always_empty. }
    specialize (Stable V (fun _ _ => eq_refl)). intros H. exists V.
    destruct (Dense.get (known s) first_term) as [[[|[]| | | | | | |] ? ?]|] eqn:First; try discriminate. injection H as <-.
    split; simpl; unfold flag.
    - intros x y. apply (proj1 (Stable _ _ First)). intros ? [].
    - intros; succeed. apply Stable. auto.
    - intros n t H. destruct (Dense.get (known s) (term_hint words n)) eqn:G; succeed. rewrite G.
      f_equal. apply node_detects. auto.
    - intros; succeed. apply automaton_detects. auto.
    - intros t H. destruct (Dense.get (known s) t) eqn:G; succeed. apply (Stable _ _ G), H.
    - intros t H. destruct (Dense.get (known s) t) eqn:G; succeed. apply (Stable _ _ G), H.
  Qed.
End Declare.
