(** * The specification of SMV's operators: what the signals that one gives are worth

    The operators on words are those of BTOR2. Integers are exact. *)

From Coq Require Import Bool List ZArith.
From Cpdl Require Import Spec Systems Btor.
Local Open Scope Z_scope.

(** The lowest bit comes first. *)
Fixpoint worth_of (c : cycle) (bits : list signal) : Z :=
  match bits with nil => 0 | s :: bits => 2 * worth_of c bits + Z.b2z (level c s) end.

Definition vector_of (c : cycle) (bits : list signal) : vector := {| width := Z.of_nat (length bits); unsigned := worth_of c bits |}.

(** An integer is its lower bound plus its bits. *)
Record ranged := { lower_bound : Z; upper_bound : Z; offset_bits : list signal }.

Definition is_integer (c : cycle) (n : ranged) (z : Z) : Prop := z = lower_bound n + worth_of c (offset_bits n) /\ z <= upper_bound n.

Inductive integer_operator := ISum | IDifference | IProduct | IQuotient | IRemainder | IChoice (condition : signal).

(** Division is that of C, and a zero divisor counts as 1. *)
Definition integer_meaning (c : cycle) (o : integer_operator) (x y : Z) : Z :=
  let divisor := if y =? 0 then 1 else y in
  match o with
  | ISum => x + y | IDifference => x - y | IProduct => x * y | IQuotient => Z.quot x divisor | IRemainder => Z.rem x divisor
  | IChoice condition => if level c condition then x else y
  end.

Inductive operation :=
| OnWord (o : unary) (a result : list signal)
| OnWords (o : binary) (a b result : list signal)
| OnIntegers (o : integer_operator) (a b result : ranged)
| IntegersEqual (a b : ranged) (result : signal)
| IntegerLess (a b : ranged) (result : signal)
| IntegerAsWord (a : ranged) (base : Z) (result : list signal).

(** An operator on integers promises nothing where an operand is past its upper bound. *)
Definition is_computed (c : cycle) (o : operation) : Prop :=
  let on a b P := forall x y, is_integer c a x -> is_integer c b y -> P x y : Prop in
  match o with
  | OnWord o a result => vector_of c result = unary_meaning o (vector_of c a)
  | OnWords o a b result => vector_of c result = binary_meaning o (vector_of c a) (vector_of c b)
  | OnIntegers o a b result => on a b (fun x y => is_integer c result (integer_meaning c o x y))
  | IntegersEqual a b result => on a b (fun x y => level c result = (x =? y))
  | IntegerLess a b result => on a b (fun x y => level c result = (x <? y))
  | IntegerAsWord a base result => forall x, is_integer c a x -> vector_of c result = wrap (Z.of_nat (length result)) (x - base)
  end.
