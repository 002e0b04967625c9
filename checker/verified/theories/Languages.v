(** * The language rules: proofs that every path of an automaton is an edge of a program *)

From Cpdl Require Import Basics Map Explore Literals Automata Terms Guarded Translate Words.

Inductive language_rule :=
| Axioms
| Mirror (premise : positive)
| Looped (premise : positive)
| Substitute (outer : positive) (inner : list positive).

(** The number of an automaton, and a symbol. *)
Definition language : Type := positive * symbol.

Inductive phase := Begin | Prefix (q : positive) | Word (q : positive) | Finish.

Definition phases : hashable phase.
Proof.
  refine (by_key (fun p => match p with Begin => 1 | Finish => 2 | Prefix q => q~0~0 | Word q => q~1 end%positive) _).
  intros [] []; congruence.
Defined.

(** [P* L S*], where [P s] and [s S] are in the language [L] of [A]. *)
Definition looped (A : automaton) (s : symbol) : machine phase :=
  let L := machine_of A in
  let after q := targets (Go s) (moves L q) in
  let inside (phase : positive -> phase) q := map (fun m => (fst m, phase (snd m))) (moves L q) in
  {| starts := [Begin];
     accepts p := match p with Finish => true | _ => false end;
     moves p :=
       match p with
       | Begin => [(silent, Prefix 1); (silent, Word 1)]
       | Prefix q => if existsb (accepts L) (after q) then (silent, Begin) :: inside Prefix q else inside Prefix q
       | Word q => if accepts L q then (silent, Finish) :: inside Word q else inside Word q
       | Finish => map (fun q => (silent, Word q)) (after xH)
       end |}.

(** The symbol itself and the left sides of its inclusions. *)
Definition axioms (bounds : list (both_ways * name)) (s : symbol) : regex :=
  fold_right (fun '((r, r'), a) rest =>
                if symbol_eqb s (Forward a) then RChoice r rest
                else if symbol_eqb s (Backward a) then RChoice r' rest else rest)
             (RLabel (Go s)) bounds.

Definition is_plain (A : automaton) : bool := forallb (fun l => literal_eqb l truth) (tests_of A).

Section Rules.
  Variables (T : terms) (Th : theory) (proved : trie language).

  Definition premise (id : positive) (s : symbol) : option automaton :=
    do (a, of) <- get proved id; require symbol_eqb of s; Some (automaton_of T a).

  (** [None] means that the search for a word outside the rule's language was given up. *)
  Definition language_follows '((a, s) : language) (rule : language_rule) : option bool :=
    let A := automaton_of T a in
    let within {S} (H : hashable S) K := included positives H (fun _ => true) (machine_of A) K in
    let from id s k := match premise id s with Some B => k B | None => Some false end in
    if negb (is_plain A) then Some false else
    match rule with
    | Axioms => within positives (machine_of (guarded (axioms (bounds Th) s)))
    | Mirror id => from id (flip s) (fun B => within positives (mirror B 1))
    | Looped id => from id s (fun B => within phases (looped B s))
    | Substitute id ids =>
        match traverse (get proved) ids with
        | Some inner =>
            let table := group (map (fun '(b, r) => (symbol_key r, machine_of (automaton_of T b))) inner) in
            from id s (fun B => within nested_states
              (substitute (fun r => hd_error (under table (symbol_key r))) true (machine_of B)))
        | None => Some false
        end
    end.
End Rules.

Section Sound.
  Context {M T V} {Sound : Interprets M T V}.

  Definition is_language (l : language) := forall x y, runs V (automaton_of T (fst l)) 1 x y -> edge M (snd l) x y.

  Lemma looped_sound A s : (forall x y, runs V A 1 x y -> edge M s x y) ->
    forall x z, path (here V) (edge M) (looped A s) x z -> edge M s x z.
  Proof.
    intros L x z (? & [<-|[]] & Run).
    refine ((_ : forall p, run (here V) (edge M) (looped A s) p x z -> match p with
            | Begin => edge M s x z
            | Prefix q => runs V A q x z
            | Word q => exists y, runs V A q x y /\ forall w, edge M s w y -> edge M s w z
            | Finish => forall w, edge M s w x -> edge M s w z
            end) Begin Run).
    clear Run. unfold runs in *. induction 1 as [[] x End|p a r x y z Move Pass _ IH]; try discriminate; auto.
    destruct p as [|q|q|]; cbn [looped moves] in Move.
    - destruct Move as [[= <- <-]|[[= <- <-]|[]]], Pass as [<- _]; auto. destruct IH as (? & ? & ?). auto.
    - destruct existsb eqn:E; [destruct Move as [[= <- <-]|Move]|];
        try (apply in_map_iff in Move as ([] & [= <- <-] & ?); eapply run_move; eauto).
      destruct Pass as [<- _]. apply existsb_exists in E as (r & ?%in_targets & ?).
      eapply run_move; eauto. constructor. auto.
    - destruct (accepts (machine_of A) q) eqn:E; [destruct Move as [[= <- <-]|Move]|];
        try (apply in_map_iff in Move as ([] & [= <- <-] & ?); destruct IH as (? & ? & ?); eauto using run_move).
      destruct Pass as [<- _]. eauto using run_end.
    - apply in_map_iff in Move as (q & [= <- <-] & ?%in_targets). destruct Pass as [<- _], IH as (? & ? & Rest).
      intros. eapply Rest, L, run_move; eauto.
  Qed.

  Lemma axioms_sound all s : (forall b, In b all -> is_bound (V := V) b /\ spans (V := V) (fst b) (follows V (fst (fst b)))) ->
    well_formed (axioms all s) /\ forall x y, follows V (axioms all s) x y -> edge M s x y.
  Proof.
    induction all as [|[[r r'] a] all IH]; intros Bounds; [simpl; auto|].
    destruct IH; [auto with datatypes|]. destruct (Bounds _ (or_introl eq_refl)) as (B & ? & ? & _ & Back).
    cbn [axioms fold_right]. fold (axioms all s). unfold is_bound in B.
    destruct (symbol_eqb s (Forward a)) eqn:E; [|clear E; destruct (symbol_eqb s (Backward a)) eqn:E; auto];
      apply symbol_eqb_eq in E; subst; simpl in *; split; auto; intros x y []; auto. apply B, Back. auto.
  Qed.

  Theorem language_sound P Th proved l rule : translates (V := V) P Th -> is_model P M ->
    always (fun _ => is_language) proved -> language_follows T Th proved l rule = Some true -> is_language l.
  Proof.
    intros Tr Model Proved H x y Run. destruct l as [a s]. simpl in *. destruct negb; [discriminate|].
    assert (Within : forall S (HS : hashable S) K,
      included positives HS (fun _ => true) (machine_of (automaton_of T a)) K = Some true -> path (here V) (edge M) K x y).
    { intros S HS K E. apply (included_sound _ _ _ _ _ _ _ truth_here (fun _ _ _ _ => eq_refl) _ _ E), path_of, Run. }
    assert (Premise : forall id s B, premise T proved id s = Some B -> forall x y, runs V B 1 x y -> edge M s x y).
    { unfold premise. intros id r B E. succeed. all: apply symbol_eqb_eq in Heqb; subst; apply (Proved _ _ Heqo); auto. }
    destruct rule; [| | |destruct traverse eqn:Inner; [|discriminate]]; try (destruct premise eqn:E; [|discriminate]);
      apply Within in H.
    - destruct (axioms_sound (bounds Th) s) as [WF Axioms].
      { intros b ?. split; [apply Tr|apply (bounds_span _ _ Tr)]; auto. }
      apply Axioms, (guarded_exact V truth_here), path_of; auto.
    - apply mirror_path in H; [|apply edge_flip]. apply edge_flip. eapply Premise; eauto.
    - eapply looped_sound; eauto.
    - apply substitute_path in H; [|apply truth_here]. eapply Premise, path_of; eauto. revert H. apply path_mono; auto.
      intros r u v. unfold expanded. destruct under as [|K] eqn:U; simpl; auto. intros [[]|Path]; auto.
      assert (HK : In K (K :: l0)) by (left; auto). rewrite <- U, in_group, in_map_iff in HK.
      destruct HK as ([b r'] & [= ->%symbol_key_inj <-] & (id & G & _)%(traverse_in Inner)).
      apply (Proved _ _ G), path_of, Path.
  Qed.
End Sound.
