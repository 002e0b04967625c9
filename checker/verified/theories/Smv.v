(** * The specification of a flat model of SMV: its values, operators and runs

    Modules, definitions and processes are written out, and a choice from a set is made by inputs. *)

From Coq Require Import Bool List ZArith.
From Cpdl Require Import Spec Systems Time Branching Btor.
Import ListNotations.
Local Open Scope Z_scope.

(** Integers are exact. A Boolean is a word of one bit. *)
Inductive scalar := Numeral (z : Z) | Symbolic (s : name).
Inductive datum := AWord (v : vector) | AScalar (s : scalar).
Notation ANumber z := (AScalar (Numeral z)).

Definition is_on (d : datum) : bool := match d with AWord v => is_set v | _ => false end.

Definition same_scalar (s t : scalar) : bool :=
  match s, t with Numeral x, Numeral y => x =? y | Symbolic x, Symbolic y => Pos.eqb x y | _, _ => false end.

Definition is_between (low high : Z) (s : scalar) : bool :=
  match s with Numeral z => (low <=? z) && (z <=? high) | Symbolic _ => false end.

(** The values of a type are numbered from 0 to its last code. *)
Inductive var_type := Words (w : nat) | Range (low high : Z) | Enumeration (constants : list scalar).

Definition last_code (t : var_type) : Z :=
  match t with Words w => 2 ^ Z.of_nat w - 1 | Range low high => high - low | Enumeration all => Z.of_nat (length all) - 1 end.

Definition value_at (t : var_type) (code : Z) : datum :=
  match t with
  | Words w => AWord {| width := Z.of_nat w; unsigned := code |}
  | Range low _ => ANumber (low + code)
  | Enumeration all => AScalar (nth (Z.to_nat code) all (Numeral 0))
  end.

Definition has_type (t : var_type) (d : datum) : Prop := exists code, 0 <= code <= last_code t /\ d = value_at t code.

Inductive integer_operator := ISum | IDifference | IProduct | IQuotient | IRemainder.

(** Division is that of C, and a zero divisor counts as 1. *)
Definition integer_meaning (o : integer_operator) (x y : Z) : Z :=
  let divisor := if y =? 0 then 1 else y in
  match o with ISum => x + y | IDifference => x - y | IProduct => x * y | IQuotient => Z.quot x divisor | IRemainder => Z.rem x divisor end.

Inductive flat_operator :=
| OpWord (w : nat) (z : Z) | OpScalar (s : scalar)
| OpUnary (o : unary) | OpBinary (o : binary) | OpResize (s : bool) (w : nat) | OpSlice (lowest w : nat) | OpConcat
| OpOfWord (s : bool) | OpAsWord (w : nat) | OpAsNumber
| OpInteger (o : integer_operator) | OpEqual | OpLess | OpBetween (low high : Z)
| OpFit (t : var_type) | OpDecode (t : var_type) | OpIf
| OpFirst | OpIndex (low high from : Z) (count : nat) | OpNest (sizes : list nat) | OpSelect.

Fixpoint first_on (ds : list datum) : nat := match ds with [] => O | d :: ds => if is_on d then O else S (first_on ds) end.

Definition flat_meaning (o : flat_operator) (operands : list datum) : option datum :=
  let word w z := Some (AWord (wrap (Z.of_nat w) z)) in let truth b := Some (AWord (one_bit b)) in let number z := Some (ANumber z) in
  match o, operands with
  | OpWord w z, [] => word w z
  | OpScalar s, [] => Some (AScalar s)
  | OpUnary o, [AWord a] => Some (AWord (unary_meaning o a))
  | OpBinary o, [AWord a; AWord b] => Some (AWord (binary_meaning o a b))
  | OpResize s w, [AWord a] => word w (integer s a)
  | OpSlice lowest w, [AWord a] => word w (Z.shiftr (unsigned a) (Z.of_nat lowest))
  | OpConcat, [AWord high; AWord low] => Some (AWord (side_by_side high low))
  | OpOfWord s, [AWord a] => number (integer s a)
  | OpAsWord w, [ANumber z] => word w z
  | OpAsNumber, [ANumber z] => number z
  | OpInteger o, [ANumber x; ANumber y] => number (integer_meaning o x y)
  | OpEqual, [AScalar s; AScalar t] => truth (same_scalar s t)
  | OpLess, [ANumber x; ANumber y] => truth (x <? y)
  | OpBetween low high, [AScalar s] => truth (is_between low high s)
  (* What an assignment gives a variable: a value outside the type becomes its first. *)
  | OpFit (Range low high), [AScalar s] => if is_between low high s then Some (AScalar s) else number low
  | OpFit (Enumeration all), [AScalar s] => Some (AScalar (if existsb (same_scalar s) all then s else hd s all))
  (* Any value of a type, from an input: a code past the last loses its highest bit. *)
  | OpDecode t, [AWord a] => Some (value_at t (if unsigned a <=? last_code t then unsigned a else unsigned a - 2 ^ (width a - 1)))
  | OpIf, [condition; a; b] => Some (if is_on condition then a else b)
  (* The branch of a [case]; the element of an array; and a position in one of several lists, as a position in all. *)
  | OpFirst, conditions => number (Z.of_nat (first_on conditions))
  | OpIndex low high from count, [ANumber z] => number (if is_between low high (Numeral z) then z - from else Z.of_nat count)
  | OpNest sizes, ANumber k :: inner =>
      match nth_error inner (Z.to_nat k) with
      | Some (ANumber j) => number (Z.of_nat (list_sum (firstn (Z.to_nat k) sizes)) + j)
      | _ => None
      end
  | OpSelect, ANumber k :: branches => nth_error branches (Z.to_nat k)
  | _, _ => None
  end.

Local Close Scope Z_scope.

Inductive flat_line := AnInput (w : nat) | AState (t : var_type) (first : option name) (next : name) | AResult (o : flat_operator) (operands : list name).

(** A signal names a line whose value is a Boolean. *)
Record flat_model := {
  flat_lines : list (name * flat_line);
  flat_initial : list signal;
  flat_constraints : list signal;
  flat_fairness : list signal
}.

Definition flat_cycle := name -> datum.
Definition flat_trace := nat -> flat_cycle.
Definition truths (v : flat_cycle) : cycle := fun n => is_on (v n).
Definition all_true (c : cycle) (signals : list signal) : Prop := forall s, In s signals -> level c s = true.

Section Runs.
  Variable M : flat_model.

  Definition lines_hold (v : flat_cycle) : Prop :=
    forall n line, In (n, line) (flat_lines M) ->
      match line with
      | AnInput w => has_type (Words w) (v n)
      | AState t _ _ => has_type t (v n)
      | AResult o operands => flat_meaning o (map v operands) = Some (v n)
      end.

  Definition is_flat_first (v : flat_cycle) : Prop :=
    (forall n t first next, In (n, AState t (Some first) next) (flat_lines M) -> v n = v first) /\ all_true (truths v) (flat_initial M).

  Definition is_flat_step (v v' : flat_cycle) : Prop := forall n t first next, In (n, AState t first next) (flat_lines M) -> v' n = v next.

  Definition is_flat_path (lasts : nat -> Prop) (r : flat_trace) : Prop :=
    (forall t, lasts t -> lines_hold (r t) /\ all_true (truths (r t)) (flat_constraints M)) /\ forall t, lasts (S t) -> is_flat_step (r t) (r (S t)).

  Definition is_flat_fair (r : flat_trace) : Prop :=
    is_flat_path (fun _ => True) r /\ forall s, In s (flat_fairness M) -> recurs (fun t => truths (r t)) s.

  (** From here on, as for a netlist in [Time] and [Branching]. *)
  Definition has_flat_property (p : property) : Prop :=
    let is_safe_at bad last := forall r, is_flat_first (r 0) -> is_flat_path (fun t => t <= last) r -> level (truths (r last)) bad = false in
    let of_fair_runs (P : trace -> Prop) := forall r, is_flat_first (r 0) -> is_flat_fair r -> P (fun t => truths (r t)) in
    match p with
    | Safety bad => forall last, is_safe_at bad last
    | Bounded depth bad => forall last, last < depth -> is_safe_at bad last
    | Justice signals => of_fair_runs (fun r => ~ forall s, In s signals -> recurs r s)
    | Linear subformulas whole => of_fair_runs (fun r => true_at r (ltl_named subformulas whole) 0)
    end.

  Definition flat_path_from (v : flat_cycle) (r : flat_trace) : Prop :=
    is_flat_fair r /\ forall n t first next, In (n, AState t first next) (flat_lines M) -> v n = r 0 n.

  Fixpoint flat_holds (v : flat_cycle) (f : ctl) : Prop :=
    match f with
    | Here s => level (truths v) s = true
    | CNot f => ~ flat_holds v f
    | CAnd f g => flat_holds v f /\ flat_holds v g
    | EX f => exists r, flat_path_from v r /\ flat_holds (r 1) f
    | EU f g => exists r, flat_path_from v r /\ exists u, flat_holds (r u) g /\ forall t, t < u -> flat_holds (r t) f
    | EG f => exists r, flat_path_from v r /\ forall t, flat_holds (r t) f
    end.

  Definition has_flat_ctl (f : ctl) : Prop := forall r, is_flat_first (r 0) -> is_flat_fair r -> flat_holds (r 0) f.

  (** Where two lines always have one value, an export uses only the first of them, and lists the pair. *)
  Definition are_equal (pairs : list (name * name)) : Prop := forall v m n, lines_hold v -> In (m, n) pairs -> v m = v n.
End Runs.

Inductive flat_question := OfRuns (p : property) | OfStates (subformulas : list (name * connective)) (whole : name).

Definition flat_answer (M : flat_model) (q : flat_question) : Prop :=
  match q with OfRuns p => has_flat_property M p | OfStates subformulas whole => has_flat_ctl M (ctl_named subformulas whole) end.
