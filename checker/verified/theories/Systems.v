(** * The specification of circuits: runs, safety and justice, as in AIGER 1.9 *)

From Coq Require Import Bool List.
From Cpdl Require Import Spec.

(** In an AIGER file, the literals 0 and 1 are the constants, [2n] is [Plain n], and [2n+1] is [Negated n]. *)
Inductive signal := Constant (b : bool) | Plain (n : name) | Negated (n : name).

(** A latch with no reset starts with either value. *)
Record latch := { stored : name; next : signal; reset : option signal }.
Record gate := { output : name; left_operand : signal; right_operand : signal }.

(** Nothing below restricts the inputs, so they take any value in each cycle. *)
Record netlist := {
  inputs : list name;
  latches : list latch;
  gates : list gate;
  constraints : list signal;
  fairness : list signal
}.

(** A cycle gives every input, latch and gate a value. A trace has a cycle for each time. *)
Definition cycle := name -> bool.
Definition trace := nat -> cycle.

Definition level (c : cycle) (s : signal) : bool :=
  match s with Constant b => b | Plain n => c n | Negated n => negb (c n) end.

Definition recurs (r : trace) (s : signal) : Prop := forall t, exists u, t <= u /\ level (r u) s = true.

Section Runs.
  Variable N : netlist.

  Definition is_cycle (c : cycle) : Prop :=
    (forall g, In g (gates N) -> c (output g) = level c (left_operand g) && level c (right_operand g)) /\
    (forall s, In s (constraints N) -> level c s = true).

  Definition is_first (c : cycle) : Prop :=
    forall l s, In l (latches N) -> reset l = Some s -> c (stored l) = level c s.

  Definition is_step (c c' : cycle) : Prop :=
    forall l, In l (latches N) -> c' (stored l) = level c (next l).

  (** The cycles from 0 to [last] are a run. The constraints hold in the last one too, and need not afterwards. *)
  Definition is_run_to (last : nat) (r : trace) : Prop :=
    is_first (r 0) /\ (forall t, t <= last -> is_cycle (r t)) /\ (forall t, t < last -> is_step (r t) (r (S t))).

  Definition is_fair_run (r : trace) : Prop :=
    is_first (r 0) /\ (forall t, is_cycle (r t)) /\ (forall t, is_step (r t) (r (S t))) /\
    (forall s, In s (fairness N) -> recurs r s).

  (** No run, fair or not, ends with the bad signal true. *)
  Definition is_safe (bad : signal) : Prop :=
    forall last r, is_run_to last r -> level (r last) bad = false.

  (** The same for runs of at most [depth] cycles. *)
  Definition is_safe_within (depth : nat) (bad : signal) : Prop :=
    forall last r, last < depth -> is_run_to last r -> level (r last) bad = false.

  (** No fair run makes each of the signals true again and again. *)
  Definition is_just (signals : list signal) : Prop :=
    forall r, is_fair_run r -> ~ (forall s, In s signals -> recurs r s).
End Runs.
