(** * The rules of version 2, about pairs of worlds *)

From Cpdl Require Import Basics Map Explore Literals Automata Terms Counting Translate Words Languages Clauses WorldRules.

Section Rules.
  Variables (T : terms) (lemmas : Dense.table clause) (c : marking).

  (** [count 1 (swap o)] or [not (count 2 (swap o))], for a nominal [o]. *)
  Definition is_nominal_axiom (l : literal) : bool :=
    match node_of T (term_of l) with
    | Some (TCount n (Is there)) =>
        N.eqb n (match l with Is _ => 1 | No _ => 2 end) &&
        match node_of T there with
        | Some (TSwap (Is o)) => match node_of T o with Some (TAtom (Nominal _)) => true | _ => false end
        | _ => false
        end
    | _ => false
    end.

  Definition swapped (premise : key) : bool :=
    given ls <- Dense.get lemmas premise; forallb (fun l => with_ c (swap T l)) ls.

  Definition witness (l : literal) : bool := marked c (neg l) && with_ c (term T (TCount 1 l)).

  Definition count_of (t : key) : option (N * literal) :=
    match node_of T t with Some (TCount n l) => Some (n, l) | _ => None end.

  (** Each literal of the premise is [counted], or is a world literal of the clause in hand. *)
  Definition carries_over (premise : key) (counted : clause) : bool :=
    given ls <- Dense.get lemmas premise;
    let counted := bunch_of counted in
    forallb (fun l => in_bunch counted l || is_world T l && marked c l) ls.

  Definition cover (premise whole : key) (pieces : list key) : bool :=
    given (n, l) <- count_of whole;
    given counts <- traverse (fun t => require marked c (Is t); count_of t) pieces;
    marked c (No whole) && N.ltb 0 (fold_left (fun rest k => rest - (fst k - 1))%N counts n)
    && carries_over premise (neg l :: map snd counts).

  Definition join (premise first second : key) : bool :=
    given (m, k) <- count_of first;
    given (n, l) <- count_of second;
    given either <- any_of T [k; l];
    marked c (No first) && marked c (No second) && with_ c (term T (TCount (m + n) either))
    && carries_over premise [neg k; neg l].

  Definition equality (l : literal) : bool :=
    given same <- term T TSame;
    with_ c (term T (TCount 1 same)) || without c (term T (TCount 2 same))
    || marked c (neg same) && marked c (neg l) && with_ c (swap T l).

  Definition rigid (l : literal) : bool :=
    ignores_x T (term_of l) && ignores_y T (term_of l) && without c (swap T l) && marked c l.

  Definition worlds (n : N) (l : literal) : option literal := do there <- swap T l; term T (TCount n there).

  Definition pick (l : literal) : bool :=
    given p <- term T (TPick l);
    marked c (neg p) && marked c l || without c (worlds 2 p) || without c (worlds 1 l) && with_ c (worlds 1 p).

  Definition short_word '((a, s) : language) (letter : option symbol) : bool :=
    let (move, joined) := match letter with Some r => (Go r, TEdge r) | None => (silent, TSame) end in
    (given yes <- included positives positives (fun _ => true) (single move) (machine_of (automaton_of T a)); yes)
    && without c (term T joined) && with_ c (term T (TEdge s)).
End Rules.

Section Sound.
  Context {M T V} {Sound : Interprets M T V}.
  Variables (lemmas : Dense.table clause) (c : marking) (x y : world M).
  Hypotheses (Proved : Dense.always (fun _ => valid V) lemmas) (Fails : fails V c x y).

  Let with_fails := with_fails c x y Fails.
  Let without_holds := without_holds c x y Fails.
  Let no_holds := no_holds c x y Fails.
  Let neg_holds l := fails_neg V c x y l Fails.

  Theorem nominal_axiom_sound l : is_nominal_axiom T l = true -> value V l x y.
  Proof.
    unfold is_nominal_axiom. intros H. succeed.
    repeat match goal with H : node_of T _ = Some _ |- _ => apply node_means in H; simpl in H end.
    apply N.eqb_eq in H. subst. destruct l; simpl in *; rewrite Heqo, ?at_least_1, ?at_least_2; simpl;
      setoid_rewrite Heqo0; setoid_rewrite Heqo1; [eauto|intros (? & ? & ? & ? & ?); congruence].
  Qed.

  Theorem swapped_sound premise : swapped T lemmas c premise = true -> False.
  Proof.
    unfold swapped. destruct Dense.get eqn:G; [|discriminate]. intros All. destruct (Proved _ _ G y x) as (l & Hl & ?).
    apply (forallb_in All), with_fails in Hl as (k & S & []). apply (swap_value _ _ S). auto.
  Qed.

  Theorem witness_sound l : witness T c l = true -> False.
  Proof. intros [?%neg_holds (k & K%term_means & [])%with_fails]%andb_prop. apply K, at_least_1. eauto. Qed.

  Lemma count_of_value t n l : count_of T t = Some (n, l) -> V t x y <-> at_least n (value V l x).
  Proof. unfold count_of. intros. succeed. apply (node_means _ _ Heqo). Qed.

  Lemma carried_over premise counted : carries_over T lemmas c premise counted = true ->
    forall z, exists l, In l counted /\ value V l x z.
  Proof.
    unfold carries_over. destruct Dense.get eqn:G; [|discriminate]. intros All z. destruct (Proved _ _ G x z) as (l & Hl & Holds).
    apply (forallb_in All), orb_prop in Hl as [?%in_bunch_of|[World%is_world_sound []%Fails]%andb_prop]; eauto.
    apply World. apply World in Holds. auto.
  Qed.

  Lemma uncovered counts : (forall k, In k counts -> ~ at_least (fst k) (value V (snd k) x)) ->
    forall n P, at_least n P -> (0 < fold_left (fun rest k => rest - (fst k - 1)) counts n)%N ->
    exists z, P z /\ forall l, In l (map snd counts) -> ~ value V l x z.
  Proof.
    induction counts as [|k counts IH]; simpl; intros Few n P Many Left.
    - apply (at_least_fewer 1) in Many; [|lia]. apply -> @at_least_1 in Many. destruct Many. eauto.
    - eapply IH in Left as (z & Pz & ?); [|auto|eapply at_least_remove; eauto].
      exists z. simpl in Pz. intuition (subst; eauto).
  Qed.

  Theorem cover_sound premise whole pieces : cover T lemmas c premise whole pieces = true -> False.
  Proof.
    unfold cover. destruct count_of as [[n l]|] eqn:W; [|discriminate]. destruct traverse eqn:P; [|discriminate].
    intros [[Many%no_holds%(count_of_value _ _ _ W) Left%N.ltb_lt]%andb_prop Covered]%andb_prop.
    eapply uncovered in Left as (z & ? & Outside); eauto.
    - destruct (carried_over _ _ Covered z) as (k & [<-|] & Holds); [apply value_neg in Holds; auto|eapply Outside; eauto].
    - intros [m k] (t & E & _)%(traverse_in P). destruct (marked c (Is t)) eqn:Ht; [|discriminate].
      simpl. rewrite <- (count_of_value _ _ _ E). apply (Fails _ Ht).
  Qed.

  Theorem join_sound premise first second : join T lemmas c premise first second = true -> False.
  Proof.
    unfold join. destruct (count_of T first) as [[m k]|] eqn:F, (count_of T second) as [[n l]|] eqn:S; try discriminate.
    destruct any_of eqn:E; [|discriminate].
    intros [[[Hk%no_holds Hl%no_holds]%andb_prop (j & J%term_means & Sum)%with_fails]%andb_prop Apart]%andb_prop.
    apply Sum, J. eapply at_least_mono; [intros z; apply (either_value _ _ _ E)|].
    apply at_least_join; [|apply (count_of_value _ _ _ F), Hk|apply (count_of_value _ _ _ S), Hl].
    intros z. destruct (carried_over _ _ Apart z) as (? & [<-|[<-|[]]] & ?%value_neg); tauto.
  Qed.

  Theorem equality_sound l : equality T c l = true -> False.
  Proof.
    unfold equality. destruct (term T TSame) eqn:S; [apply term_means in S; simpl in S|discriminate].
    intros [[(k & K%term_means & [])%with_fails|(k & K%term_means & Two)%without_holds]%orb_prop|H]%orb_prop.
    - apply K, at_least_1. exists x. apply S. auto.
    - apply K, at_least_2 in Two as (? & ? & ? & ?%S & ?%S). congruence.
    - apply andb_prop in H as [[E%neg_holds%S ?%neg_holds]%andb_prop (k & K & [])%with_fails].
      apply (swap_value _ _ K). congruence.
  Qed.

  Theorem rigid_sound l : rigid T c l = true -> False.
  Proof.
    intros [[[X Y]%andb_prop (k & K & Holds)%without_holds]%andb_prop []%Fails]%andb_prop.
    rewrite (swap_value _ _ K) in Holds. pose proof (ignores_x_sound _ X). pose proof (ignores_y_sound _ Y).
    destruct l; simpl in *; [|intros ?; apply Holds]; eapply H, H0; eassumption.
  Qed.

  Lemma worlds_value n l k : worlds T n l = Some k -> value V k x y <-> at_least n (fun z => value V l z x).
  Proof.
    unfold worlds. destruct swap eqn:S; [|discriminate]. intros K%term_means. rewrite (K x y).
    apply at_least_iff, (swap_value _ _ S).
  Qed.

  Theorem pick_sound l : pick T c l = true -> False.
  Proof.
    unfold pick. destruct term as [p|] eqn:P; [apply term_means in P as (World & chosen & P & Chosen)|discriminate].
    intros [[[Hp%neg_holds%P []%Fails]%andb_prop|(k & K%worlds_value & Two)%without_holds]%orb_prop|H]%orb_prop.
    - rewrite Hp in Chosen. apply World, Chosen.
    - apply K, at_least_2 in Two as (? & ? & ? & ?%P & ?%P). congruence.
    - apply andb_prop in H as [(k & K%worlds_value & One)%without_holds (j & J%worlds_value & [])%with_fails].
      apply K, at_least_1 in One as [z Hz%World]. apply J, at_least_1.
      destruct chosen as [w|]; [exists w; apply P; auto|destruct (Chosen _ Hz)].
  Qed.

  Theorem short_word_sound lang letter : is_language (T := T) (V := V) lang -> short_word T c lang letter = true -> False.
  Proof.
    destruct lang as [a s]. intros L. unfold short_word.
    destruct letter; intros [[Word (j & J%term_means & Holds)%without_holds]%andb_prop Edge]%andb_prop.
    all: apply with_fails in Edge as (k & K%term_means & []); destruct included as [[]|] eqn:E; try discriminate Word.
    all: rewrite (J x y) in Holds; apply K, L, path_of.
    all: apply (included_sound _ _ _ _ _ _ _ truth_here (fun _ _ _ _ => eq_refl) _ _ E), single_path.
    - exact Holds.
    - split; [exact Holds|apply truth_here].
  Qed.
End Sound.
