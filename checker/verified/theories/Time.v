(** * The specification of LTL with past, and of the questions about a system *)

From Coq Require Import List.
From Cpdl Require Import Spec Listing Systems.

Inductive ltl :=
| Now (s : signal)
| Negation (f : ltl)
| Conjunction (f g : ltl)
| Next (f : ltl)
| Until (f g : ltl)
| Yesterday (f : ltl)
| Since (f g : ltl).

Fixpoint true_at (r : trace) (f : ltl) (t : nat) : Prop :=
  match f with
  | Now s => level (r t) s = true
  | Negation f => ~ true_at r f t
  | Conjunction f g => true_at r f t /\ true_at r g t
  | Next f => true_at r f (S t)
  | Until f g => exists u, t <= u /\ true_at r g u /\ forall v, t <= v < u -> true_at r f v
  | Yesterday f => match t with O => False | S t => true_at r f t end
  | Since f g => exists u, u <= t /\ true_at r g u /\ forall v, u < v <= t -> true_at r f v
  end.

(** An export names each subformula, so that shared ones are written once. Operands are earlier names. *)
Inductive operator :=
| ONow (s : signal) | ONot (f : name) | OAnd (f g : name) | ONext (f : name) | OUntil (f g : name)
| OYesterday (f : name) | OSince (f g : name).

Definition apply_operator (F : name -> ltl) (o : operator) : ltl :=
  match o with
  | ONow s => Now s | ONot f => Negation (F f) | OAnd f g => Conjunction (F f) (F g)
  | ONext f => Next (F f) | OUntil f g => Until (F f) (F g)
  | OYesterday f => Yesterday (F f) | OSince f g => Since (F f) (F g)
  end.

Definition ltl_named (subformulas : list (name * operator)) : name -> ltl :=
  fold_left (fun F '(n, o) => update F n (apply_operator F o)) subformulas (fun _ => Now (Constant false)).

Inductive property :=
| Safety (bad : signal)
| Bounded (depth : nat) (bad : signal)
| Justice (signals : list signal)
| Linear (subformulas : list (name * operator)) (whole : name).

Definition has_property (N : netlist) (p : property) : Prop :=
  match p with
  | Safety bad => is_safe N bad
  | Bounded depth bad => is_safe_within N depth bad
  | Justice signals => is_just N signals
  | Linear subformulas whole => forall r, is_fair_run N r -> true_at r (ltl_named subformulas whole) 0
  end.

(** A cover, or an LTL file, asks for a run against the property. That changes only the words of the answer. *)
Record system_question := { system : netlist; asked : property; asks_for_run : bool }.

Definition answers (holds asks_for_run : Prop) (a : answer) : Prop :=
  match a with
  | Valid => ~ asks_for_run /\ holds
  | Invalid => ~ asks_for_run /\ ~ holds
  | Unsat => asks_for_run /\ holds
  | Sat => asks_for_run /\ ~ holds
  | _ => False
  end.

Definition system_claim (Q : system_question) : answer -> Prop :=
  answers (has_property (system Q) (asked Q)) (asks_for_run Q = true).
