(** * The specification of BTOR2: its operators as arithmetic on integers, and its runs

    After Niemetz, Preiner, Wolf and Biere, BTOR2, BtorMC and Boolector 3.0. Division by zero is as in SMT-LIB. *)

From Coq Require Import Bool List ZArith.
From Cpdl Require Import Spec.
Local Open Scope Z_scope.

(** An array is one long vector: its elements side by side, with index 0 in the lowest bits. *)
Record vector := { width : Z; unsigned : Z }.

Definition wrap (w z : Z) : vector := {| width := w; unsigned := z mod 2 ^ w |}.
Definition one_bit (b : bool) : vector := wrap 1 (Z.b2z b).
Definition is_set (a : vector) : bool := Z.odd (unsigned a).
Definition signed (a : vector) : Z := if 2 * unsigned a <? 2 ^ width a then unsigned a else unsigned a - 2 ^ width a.
Definition integer (is_signed : bool) (a : vector) : Z := if is_signed then signed a else unsigned a.

Inductive unary := UNot | UInc | UDec | UNeg | URedAnd | URedOr | URedXor.

Definition unary_meaning (o : unary) (a : vector) : vector :=
  let w := width a in let x := unsigned a in
  match o with
  | UNot => wrap w (Z.lnot x) | UInc => wrap w (x + 1) | UDec => wrap w (x - 1) | UNeg => wrap w (- x)
  | URedAnd => one_bit (x =? 2 ^ w - 1)
  | URedOr => one_bit (negb (x =? 0))
  | URedXor => one_bit (fold_left xorb (map (fun i => Z.testbit x (Z.of_nat i)) (seq 0 (Z.to_nat w))) false)
  end.

(** Both operands have one width. [s] says whether they are signed. *)
Inductive binary :=
| BAnd | BNand | BOr | BNor | BXor | BXnor | BImplies
| BEq | BNeq | BLt (s : bool) | BLte (s : bool) | BGt (s : bool) | BGte (s : bool)
| BShiftLeft | BShiftRight (s : bool) | BRol | BRor
| BAdd | BSub | BMul | BDiv (s : bool) | BRem (s : bool) | BSmod
| BAddo (s : bool) | BSubo (s : bool) | BMulo (s : bool) | BUdivo | BSdivo.

Definition binary_meaning (o : binary) (a b : vector) : vector :=
  let w := width a in let x := unsigned a in let y := unsigned b in
  let overflow s z := one_bit (negb (integer s (wrap w z) =? z)) in
  match o with
  | BAnd => wrap w (Z.land x y) | BNand => wrap w (Z.lnot (Z.land x y))
  | BOr => wrap w (Z.lor x y) | BNor => wrap w (Z.lnot (Z.lor x y))
  | BXor => wrap w (Z.lxor x y) | BXnor => wrap w (Z.lnot (Z.lxor x y))
  | BImplies => wrap w (Z.lor (Z.lnot x) y)
  | BEq => one_bit (x =? y) | BNeq => one_bit (negb (x =? y))
  | BLt s => one_bit (integer s a <? integer s b) | BLte s => one_bit (integer s a <=? integer s b)
  | BGt s => one_bit (integer s b <? integer s a) | BGte s => one_bit (integer s b <=? integer s a)
  | BShiftLeft => wrap w (Z.shiftl x y)
  | BShiftRight s => wrap w (Z.shiftr (integer s a) y)
  | BRol => wrap w (Z.lor (Z.shiftl x (y mod w)) (Z.shiftr x (w - y mod w)))
  | BRor => wrap w (Z.lor (Z.shiftr x (y mod w)) (Z.shiftl x (w - y mod w)))
  | BAdd => wrap w (x + y) | BSub => wrap w (x - y) | BMul => wrap w (x * y)
  | BDiv s => wrap w (if integer s b =? 0 then if integer s a <? 0 then 1 else -1 else Z.quot (integer s a) (integer s b))
  | BRem s => wrap w (if integer s b =? 0 then integer s a else Z.rem (integer s a) (integer s b))
  | BSmod => wrap w (if signed b =? 0 then signed a else signed a mod signed b)
  | BAddo s => overflow s (integer s a + integer s b)
  | BSubo s => overflow s (integer s a - integer s b)
  | BMulo s => overflow s (integer s a * integer s b)
  | BUdivo => one_bit false
  | BSdivo => one_bit ((2 * signed a =? - 2 ^ w) && (signed b =? -1))
  end.

Definition side_by_side (high low : vector) : vector := wrap (width low + width high) (unsigned low + 2 ^ width low * unsigned high).

(** A line's id, and whether a minus before it negates every bit. *)
Definition argument : Type := name * bool.

Inductive expression :=
| EFree (w : nat)  (* an input or a state *)
| EConst (w : nat) (z : Z)
| EUnary (o : unary) (a : argument)
| EBinary (o : binary) (a b : argument)
| EExtend (s : bool) (a : argument) (extra : nat)
| ESlice (a : argument) (lowest w : nat)
| EConcat (high low : argument)
| EIte (condition a b : argument)
| ERead (w : nat) (array index : argument)
| EWrite (array index element : argument)
| EFill (count : nat) (element : argument).  (* the array that an [init] makes of one element *)

Definition word_cycle := name -> vector.

Definition argument_in (c : word_cycle) '((n, is_negated) : argument) : vector :=
  if is_negated then unary_meaning UNot (c n) else c n.

Definition may_be (c : word_cycle) (e : expression) (v : vector) : Prop :=
  let of := argument_in c in
  match e with
  | EFree w => exists z, v = wrap (Z.of_nat w) z
  | EConst w z => v = wrap (Z.of_nat w) z
  | EUnary o a => v = unary_meaning o (of a)
  | EBinary o a b => v = binary_meaning o (of a) (of b)
  | EExtend s a extra => v = wrap (width (of a) + Z.of_nat extra) (integer s (of a))
  | ESlice a lowest w => v = wrap (Z.of_nat w) (Z.shiftr (unsigned (of a)) (Z.of_nat lowest))
  | EConcat high low => v = side_by_side (of high) (of low)
  | EIte condition a b => v = if is_set (of condition) then of a else of b
  | ERead w array index => v = wrap (Z.of_nat w) (Z.shiftr (unsigned (of array)) (Z.of_nat w * unsigned (of index)))
  | EWrite array index element =>
      let placed z := Z.shiftl z (width (of element) * unsigned (of index)) in
      v = wrap (width (of array))
            (Z.lor (Z.ldiff (unsigned (of array)) (placed (Z.ones (width (of element))))) (placed (unsigned (of element))))
  | EFill count element => v = Nat.iter count (fun high => side_by_side high (of element)) (wrap 0 0)
  end.

Record register := { own_line : name; next_value : argument; first_value : option argument }.

Record design := {
  word_lines : list (name * expression);
  registers : list register;
  word_constraints : list argument;
  word_fairness : list argument
}.

Inductive word_property := WordSafety (bad : argument) (depth : option nat) | WordJustice (signals : list argument).

Local Close Scope Z_scope.

(** From here on, as for a netlist in [Systems]. *)
Section Runs.
  Variable D : design.

  Definition is_word_cycle (c : word_cycle) : Prop :=
    (forall n e, In (n, e) (word_lines D) -> may_be c e (c n)) /\ forall a, In a (word_constraints D) -> is_set (argument_in c a) = true.

  Definition is_word_first (c : word_cycle) : Prop :=
    forall r a, In r (registers D) -> first_value r = Some a -> c (own_line r) = argument_in c a.

  Definition is_word_step (c c' : word_cycle) : Prop :=
    forall r, In r (registers D) -> c' (own_line r) = argument_in c (next_value r).

  Definition has_word_property (p : word_property) : Prop :=
    match p with
    | WordSafety bad depth =>
        forall last r, match depth with Some cycles => last < cycles | None => True end ->
          is_word_first (r 0) -> (forall t, t <= last -> is_word_cycle (r t)) -> (forall t, t < last -> is_word_step (r t) (r (S t))) ->
          is_set (argument_in (r last) bad) = false
    | WordJustice signals =>
        forall r, is_word_first (r 0) -> (forall t, is_word_cycle (r t)) -> (forall t, is_word_step (r t) (r (S t))) ->
          ~ forall a, In a (signals ++ word_fairness D) -> forall t, exists u, t <= u /\ is_set (argument_in (r u) a) = true
    end.
End Runs.
