(** * The specification of CTL under fairness

    A state is the values of the latches. The inputs of a cycle label the step that leaves its state. *)

From Coq Require Import List.
From Cpdl Require Import Spec Listing Systems.

Inductive ctl := Here (s : signal) | CNot (f : ctl) | CAnd (f g : ctl) | EX (f : ctl) | EU (f g : ctl) | EG (f : ctl).

Section Paths.
  Variable N : netlist.

  Definition same_state (c d : cycle) : Prop := forall l, In l (latches N) -> c (stored l) = d (stored l).

  Definition is_fair_path (r : trace) : Prop :=
    (forall t, is_cycle N (r t)) /\ (forall t, is_step N (r t) (r (S t))) /\ (forall s, In s (fairness N) -> recurs r s).

  Definition path_from (c : cycle) (r : trace) : Prop := is_fair_path r /\ same_state c (r 0).

  (** [f] holds in the state of [c]. The checker verifies nothing if one of its signals depends on an input. *)
  Fixpoint holds_in (c : cycle) (f : ctl) : Prop :=
    match f with
    | Here s => level c s = true
    | CNot f => ~ holds_in c f
    | CAnd f g => holds_in c f /\ holds_in c g
    | EX f => exists r, path_from c r /\ holds_in (r 1) f
    | EU f g => exists r, path_from c r /\ exists u, holds_in (r u) g /\ forall t, t < u -> holds_in (r t) f
    | EG f => exists r, path_from c r /\ forall t, holds_in (r t) f
    end.

  (** It holds in each first state from which a fair run starts. *)
  Definition has_ctl (f : ctl) : Prop := forall r, is_fair_run N r -> holds_in (r 0) f.
End Paths.

(** An export names each subformula, as for LTL. *)
Inductive connective :=
| KHere (s : signal) | KNot (f : name) | KAnd (f g : name) | KNext (f : name) | KUntil (f g : name) | KAlways (f : name).

Definition apply_connective (F : name -> ctl) (k : connective) : ctl :=
  match k with
  | KHere s => Here s | KNot f => CNot (F f) | KAnd f g => CAnd (F f) (F g)
  | KNext f => EX (F f) | KUntil f g => EU (F f) (F g) | KAlways f => EG (F f)
  end.

Definition ctl_named (subformulas : list (name * connective)) : name -> ctl :=
  fold_left (fun F '(n, k) => update F n (apply_connective F k)) subformulas (fun _ => Here (Constant false)).
