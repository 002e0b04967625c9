(** * Automata whose moves test a literal or follow an edge, and their paths in a structure *)

From Cpdl Require Import Basics Map Literals.

Inductive label := Try (l : literal) | Go (s : symbol).

(** The move that reads no letter. *)
Definition silent : label := Try truth.

Definition label_eqb (a b : label) : bool :=
  match a, b with Try k, Try l => literal_eqb k l | Go s, Go r => symbol_eqb s r | _, _ => false end.

Lemma label_detects : detects label_eqb.
Proof.
  intros [] []; simpl; intros H; succeed; f_equal; [apply literal_detects|apply symbol_eqb_eq]; exact H.
Qed.

Definition flip_label (a : label) : label := match a with Go s => Go (flip s) | _ => a end.

(** ** Automata given by functions, with states of any type *)

Record machine (S : Type) := { starts : list S; accepts : S -> bool; moves : S -> list (label * S) }.
Arguments starts {S}.
Arguments accepts {S}.
Arguments moves {S}.

Section Paths.
  (** [holding] says where each test succeeds, and [joins] gives the edges. *)
  Context {W : Type} (holding : literal -> W -> Prop) (joins : symbol -> W -> W -> Prop).

  Definition passes (a : label) (x y : W) : Prop :=
    match a with Try l => x = y /\ holding l x | Go s => joins s x y end.

  Inductive run {S} (K : machine S) : S -> W -> W -> Prop :=
  | run_end q x : accepts K q = true -> run K q x x
  | run_move q a r x y z : In (a, r) (moves K q) -> passes a x y -> run K r y z -> run K q x z.

  Definition path {S} (K : machine S) (x y : W) : Prop := exists q, In q (starts K) /\ run K q x y.
End Paths.

(** ** Automata given by a table. They start in state 1, which a certificate calls 0. *)

Record state := { accepting : bool; transitions : list (label * positive) }.
Definition automaton := trie state.

Definition blank : state := {| accepting := false; transitions := [] |}.
Definition state_of (A : automaton) (q : positive) : state := match get A q with Some s => s | None => blank end.

Definition machine_of (A : automaton) : machine positive :=
  {| starts := [xH]; accepts q := accepting (state_of A q); moves q := transitions (state_of A q) |}.

Definition automaton_eqb : automaton -> automaton -> bool :=
  trie_eqb (fun s t => eqb (accepting s) (accepting t)
                       && list_eqb (pair_eqb label_eqb Pos.eqb) (transitions s) (transitions t)).

Lemma automaton_detects : detects automaton_eqb.
Proof.
  apply trie_detects. intros [] []; simpl; intros; succeed. f_equal; [apply eqb_prop; auto|].
  eapply list_detects; eauto using pair_detects, label_detects, pos_detects.
Qed.

Definition arcs (A : automaton) : list (positive * (label * positive)) :=
  flat_map (fun e => map (pair (fst e)) (transitions (snd e))) (entries A).

Lemma in_arcs A p m : In (p, m) (arcs A) <-> In m (transitions (state_of A p)).
Proof.
  unfold arcs, state_of. rewrite in_flat_map. setoid_rewrite in_map_iff. split.
  - intros ([] & G%in_entries & ? & [= <- <-] & ?). rewrite G. auto.
  - destruct (get A p) as [s|] eqn:G; [|intros []]. exists (p, s). rewrite in_entries. eauto.
Qed.

Definition tests_of (A : automaton) : list literal :=
  choose (fun m => match m with (Try l, _) => Some l | _ => None end) (flat_map transitions (values A [])).

Lemma in_tests_of A p l q : In (Try l, q) (transitions (state_of A p)) -> In l (tests_of A).
Proof.
  unfold state_of. destruct (get A p) as [s|] eqn:G; [|intros []]. intros. apply in_choose.
  exists (Try l, q). split; auto. apply in_flat_map. exists s. rewrite in_values. eauto.
Qed.

(** A run needs only the tests that the automaton has. *)
Lemma run_tests {W} (H H' : literal -> W -> Prop) joins A q x y :
  (forall l z, In l (tests_of A) -> H l z -> H' l z) ->
  run H joins (machine_of A) q x y -> run H' joins (machine_of A) q x y.
Proof.
  intros Imp. induction 1 as [|q a r x y z Move Pass]; [constructor; auto|].
  eapply run_move; eauto. destruct a; simpl in *; intuition eauto using in_tests_of.
Qed.

(** Has the paths of [A] from state [q], backwards. The work does not depend on [q]. *)
Definition mirror (A : automaton) : positive -> machine positive :=
  let back := group (map (fun '(p, (a, q)) => (q, (flip_label a, p))) (arcs A)) in
  let ends := map fst (filter (fun e => accepting (snd e)) (entries A)) in
  fun q => {| starts := ends; accepts := Pos.eqb q; moves := under back |}.

Section Mirror.
  Context {W : Type} (holding : literal -> W -> Prop) (joins : symbol -> W -> W -> Prop).
  Hypothesis joins_flip : forall s x y, joins (flip s) x y <-> joins s y x.

  Lemma passes_flip a x y : passes holding joins (flip_label a) x y <-> passes holding joins a y x.
  Proof. destruct a; simpl; [split; intros [-> ?]|]; auto. Qed.

  Lemma mirror_moves A q0 q b p : In (b, p) (moves (mirror A q0) q) <->
    exists a, b = flip_label a /\ In (a, q) (moves (machine_of A) p).
  Proof.
    simpl. rewrite in_group, in_map_iff. setoid_rewrite <- in_arcs. split.
    - intros ([? []] & [= <- <- <-] & ?). eauto.
    - intros (a & -> & ?). exists (p, (a, q)). auto.
  Qed.

  Lemma mirror_starts A q0 q : In q (starts (mirror A q0)) <-> accepts (machine_of A) q = true.
  Proof.
    simpl. rewrite in_map_iff. setoid_rewrite filter_In. unfold state_of. split.
    - intros ([] & <- & G%in_entries & ?). simpl. rewrite G. auto.
    - destruct (get A q) as [s|] eqn:G; [|discriminate]. exists (q, s). rewrite in_entries. auto.
  Qed.

  Theorem mirror_path A q0 x y :
    path holding joins (mirror A q0) y x <-> run holding joins (machine_of A) q0 x y.
  Proof.
    split.
    - intros (q & Start%mirror_starts & Back).
      assert (Rest : run holding joins (machine_of A) q y y) by (constructor; auto).
      clear Start. revert Rest. generalize y at 2 3 as z.
      induction Back as [q x End|q b p y y' x Move Pass _ IH]; intros z Rest.
      + apply Pos.eqb_eq in End. subst. auto.
      + apply mirror_moves in Move as (a & -> & Move). rewrite passes_flip in Pass. eauto using run_move.
    - intros Run.
      assert (Back : run holding joins (mirror A q0) q0 x x) by (constructor; apply Pos.eqb_refl).
      revert Back. generalize x at 2 3 as z. generalize q0 at 1 3 as first.
      induction Run as [q x End|q a r x y z Move Pass _ IH]; intros first w Back.
      + exists q. rewrite mirror_starts. auto.
      + apply IH. eapply run_move; [apply mirror_moves; eauto|apply passes_flip|]; eauto.
  Qed.
End Mirror.
