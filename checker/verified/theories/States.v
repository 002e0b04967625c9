(** * Fair paths, and signals that depend on the state alone *)

From Coq Require Import Arith.
From Cpdl Require Import Basics Map Tables Systems Branching Wires.

Definition parts (k : connective) : list name :=
  match k with KHere _ => [] | KNot f | KNext f | KAlways f => [f] | KAnd f g | KUntil f g => [f; g] end.

Definition connective_in : trie connective -> name -> connective := entry_in (KHere (Constant false)).

Lemma ctl_spelled subformulas table : table_of parts subformulas = Some table ->
  (forall n, mem table n = true -> In n (map fst subformulas)) /\
  spelled parts apply_connective (KHere (Constant false)) table (ctl_named subformulas).
Proof. apply table_spells; auto. intros F G [] Same; simpl in *; rewrite ?Same; auto. Qed.

Definition after_cycle (c : cycle) (r : trace) : trace := fun t => match t with O => c | S t => r t end.

(** A number of inputs. *)
Local Notation depth := BinNums.N.

Section States.
  Variable N : netlist.

  Lemma same_state_refl c : same_state N c c.
  Proof. easy. Qed.

  Lemma same_state_sym c d : same_state N c d -> same_state N d c.
  Proof. intros Same l ?. symmetry. auto. Qed.

  Lemma same_state_trans c d e : same_state N c d -> same_state N d e -> same_state N c e.
  Proof. intros One Two l ?. rewrite One; auto. Qed.

  Lemma path_gates r t : is_fair_path N r -> gates_hold (gates N) (r t).
  Proof. intros [Cycles _]. exact (proj1 (Cycles t)). Qed.

  Lemma path_later r k : is_fair_path N r -> path_from N (r k) (fun t => r (t + k)).
  Proof.
    intros (? & Steps & Fair). split; [|easy]. split; [|split]; auto; [intros; apply Steps|].
    intros s ? t. destruct (Fair s ltac:(auto) (t + k)) as (u & ? & ?). exists (u - k). replace (u - k + k) with u by lia. split; [lia|auto].
  Qed.

  Lemma path_tail r : is_fair_path N r -> path_from N (r 1) (fun t => r (S t)).
  Proof.
    intros (? & ? & Fair). split; [|easy]. split; [|split]; auto. intros s ? t. destruct (Fair s ltac:(auto) (S t)) as ([|u] & ? & ?); [lia|].
    exists u. auto with arith.
  Qed.

  Lemma path_before x c d r : same_state N x c -> is_cycle N c -> is_step N c d -> path_from N d r -> path_from N x (after_cycle c r).
  Proof.
    intros ? ? Step [(? & Steps & Fair) Same]. split; auto. split; [|split]; [intros [|]; simpl; auto|intros [|]; [|apply Steps]|].
    - intros l ?. simpl. rewrite <- Same; auto.
    - intros s ? t. destruct (Fair s ltac:(auto) t) as (u & ? & ?). exists (S u). auto.
  Qed.

  Definition is_about_state (s : signal) : Prop :=
    forall c d, gates_hold (gates N) c -> gates_hold (gates N) d -> same_state N c d -> level c s = level d s.

  Fixpoint about_states (f : ctl) : Prop :=
    match f with
    | Here s => is_about_state s
    | CNot f | EX f | EG f => about_states f
    | CAnd f g | EU f g => about_states f /\ about_states g
    end.

  Lemma holds_in_state f c d : about_states f -> gates_hold (gates N) c -> gates_hold (gates N) d -> same_state N c d ->
    (holds_in N c f <-> holds_in N d f).
  Proof.
    intros About C D Same. assert (Paths : forall r, path_from N c r <-> path_from N d r).
    { split; intros [? ?]; split; eauto using same_state_trans, same_state_sym. }
    induction f; simpl in *; try (setoid_rewrite Paths; reflexivity); [rewrite (About c d)|..]; tauto.
  Qed.

  Definition resets_about_state : Prop := forall l s, In l (latches N) -> reset l = Some s -> is_about_state s.

  Lemma first_in_state c d : resets_about_state -> gates_hold (gates N) c -> gates_hold (gates N) d -> same_state N c d -> is_first N c -> is_first N d.
  Proof. intros Resets C D Same First l s Has E. rewrite <- Same, <- (Resets l s Has E c d); auto. Qed.

  (** ** How many of the first inputs settle a signal, together with the latches *)

  Definition needs (depths : trie depth) (s : signal) : option depth :=
    match s with Constant _ => Some 0%N | Plain n | Negated n => get depths n end.

  Fixpoint number_inputs (ns : list name) (count : depth) (depths : trie depth) : trie depth :=
    match ns with [] => depths | n :: ns => number_inputs ns (N.succ count) (put depths n (N.succ count)) end.

  Definition add_gate (depths : trie depth) (g : gate) : trie depth :=
    match needs depths (left_operand g), needs depths (right_operand g) with
    | Some j, Some k => put depths (output g) (N.max j k)
    | _, _ => depths
    end.

  Definition depths_of (gs : list gate) : trie depth :=
    fold_left add_gate gs (number_inputs (inputs N) 0 (tabulate stored (fun _ => 0%N) (latches N))).

  Definition is_settled (depths : trie depth) (count : depth) (s : signal) : bool := given k <- needs depths s; N.leb k count.

  Lemma settled gs count s c d : is_settled (depths_of gs) count s = true -> gates_hold gs c -> gates_hold gs d -> same_state N c d ->
    (forall i, (N.of_nat i < count)%N -> forall n, nth_error (inputs N) i = Some n -> c n = d n) -> level c s = level d s.
  Proof.
    intros Settled C D Same Inputs. pose (Agree := always (fun n k => (k <= count)%N -> c n = d n)).
    assert (Level : forall depths s k, Agree depths -> needs depths s = Some k -> (k <= count)%N -> level c s = level d s).
    { intros depths [|n|n] k All G ?; simpl in *; rewrite ?(All _ _ G); auto. }
    unfold is_settled in Settled. destruct needs eqn:G; [|discriminate]. apply N.leb_le in Settled. eapply Level; eauto. clear G Settled.
    unfold depths_of. assert (Leaves : Agree (number_inputs (inputs N) 0 (tabulate stored (fun _ => 0%N) (latches N)))).
    { assert (Latches : Agree (tabulate stored (fun _ => 0%N) (latches N))).
      { unfold same_state in Same. induction (latches N) as [|l ls IH]; [apply always_empty|apply always_put; [apply IH|]]; simpl in *; auto. }
      assert (Later : forall i m, (0 + N.of_nat i < count)%N -> nth_error (inputs N) i = Some m -> c m = d m) by eauto.
      revert Latches Later. clear. generalize (tabulate stored (fun _ => 0%N) (latches N)). generalize 0%N.
      induction (inputs N) as [|m ms IH]; intros k depths All Later; auto. apply IH.
      - apply always_put; auto. intros ?. apply (Later 0); [lia|auto].
      - intros i m' ?. apply (Later (S i)). lia. }
    revert Leaves. generalize (number_inputs (inputs N) 0 (tabulate stored (fun _ => 0%N) (latches N))).
    unfold gates_hold in C, D. induction gs as [|g gs IH]; intros depths All; auto. simpl in C, D. apply IH; auto. unfold add_gate.
    destruct (needs depths (left_operand g)) eqn:L, (needs depths (right_operand g)) eqn:R; auto. apply always_put; auto. intros ?.
    rewrite C, D, (Level _ _ _ All L), (Level _ _ _ All R) by (auto; lia). reflexivity.
  Qed.

  Lemma settled_by_state gs s c d : is_settled (depths_of gs) 0 s = true -> gates_hold gs c -> gates_hold gs d -> same_state N c d -> level c s = level d s.
  Proof. intros Settled C D Same. apply (settled _ _ _ _ _ Settled C D Same). lia. Qed.

  (** The formula's signals and the resets depend on no input. *)
  Definition reads_only_states (table : trie connective) : bool :=
    let is_state := is_settled (depths_of (gates N)) 0 in
    forallb (fun k => match k with KHere s => is_state s | _ => true end) (values table []) &&
    forallb (fun l => match reset l with Some s => is_state s | None => true end) (latches N).

  Lemma only_states table F : spelled parts apply_connective (KHere (Constant false)) table F -> reads_only_states table = true ->
    resets_about_state /\ forall n, about_states (F n).
  Proof.
    intros [Spelled _ Ordered] [Atoms Resets]%andb_prop. split.
    - intros l s Has%(forallb_in Resets) E c d. rewrite E in Has. apply settled_by_state, Has.
    - intros n. induction n as [n IH] using Ordered. rewrite Spelled. unfold entry_in in *. destruct (get table n) as [[]|] eqn:G; simpl in *; auto; try easy.
      intros c d. apply settled_by_state, (forallb_in (x := KHere s) Atoms), in_values. eauto.
  Qed.
End States.
