(** * The circuit of each line of BTOR2, as [formats/src/btor2] chooses it *)

From Cpdl Require Import Basics Map Systems Btor Wires Bits Arithmetic Selection.
Local Open Scope Z_scope.

Section Blast.
  Context {AND : Conjoiner}.

  Definition blast_unary (o : unary) (a : word) : word :=
    match o with
    | UNot => map inv a
    | UInc => plus a (constant (length a) 1)
    | UDec => plus a (constant (length a) (-1))
    | UNeg => negate_if on a
    | URedAnd => [every a]
    | URedOr => [some a]
    | URedXor => [fold_left differ a off]
    end.

  Definition blast_binary (o : binary) (a b : word) : word :=
    match o with
    | BAnd => zip AND a b | BNand => map inv (zip AND a b)
    | BOr => zip disj a b | BNor => map inv (zip disj a b)
    | BXor => zip differ a b | BXnor => map inv (zip differ a b)
    | BImplies => zip (fun x => disj (inv x)) a b
    | BEq => [equal a b] | BNeq => [inv (equal a b)]
    | BLt s => [less s a b] | BLte s => [inv (less s b a)] | BGt s => [less s b a] | BGte s => [inv (less s a b)]
    | BShiftLeft => shift_left a b | BShiftRight s => shift_right (padding s a) a b
    | BRol => rotate_left a b | BRor => rotate_right a b
    | BAdd => plus a b | BSub => minus a b | BMul => times a b
    | BDiv s => fst (divide s a b) | BRem s => snd (divide s a b) | BSmod => signed_modulo a b
    | BAddo s => [overflows s 1 plus a b] | BSubo s => [overflows s 1 minus a b] | BMulo s => [overflows s (length a) times a b]
    | BUdivo => [off]
    | BSdivo => [every (map inv (flip_sign a) ++ b)]
    end.

  Definition argument_of (words : trie word) '((n, is_negated) : argument) : option word :=
    do ws <- get words n; Some (if is_negated then map inv ws else ws).

  Definition same_length (a b : word) : bool := Nat.eqb (length a) (length b).

  Definition is_array (array index : word) (n : nat) : bool := Z.of_nat (length array) =? Z.of_nat n * power (length index).

  (** Fails where sorts do not fit. [free] gives the bits of an input or a state. *)
  Definition blast (free : nat -> word) (words : trie word) (e : expression) : option word :=
    let of := argument_of words in
    match e with
    | EFree w => Some (free w)
    | EConst w z => Some (constant w z)
    | EUnary o a => do a <- of a; Some (blast_unary o a)
    | EBinary o a b => do a <- of a; do b <- of b; require same_length a b; if a then None else Some (blast_binary o a b)
    | EExtend s a extra => do a <- of a; Some (resized s (length a + extra) a)
    | ESlice a lowest w => do a <- of a; require Nat.leb (lowest + w) (length a); Some (padded w (skipn lowest a) off)
    | EConcat high low => do high <- of high; do low <- of low; Some (low ++ high)
    | EIte s a b => do s <- of s; do a <- of a; do b <- of b; require same_length a b; Some (pick_word (hd off s) a b)
    | ERead w array index => do array <- of array; do index <- of index; require is_array array index w; Some (element_at w array index)
    | EWrite array index element =>
        do array <- of array; do index <- of index; do element <- of element;
        require is_array array index (length element); Some (replaced element (decoded index) array)
    | EFill count element => do element <- of element; Some (Nat.iter count (app element) [])
    end.

  Context {c} {Sound : Conjoins AND c}.
  Notation ev := (ev c).
  Notation num := (num c).
  Notation read := (read c).

  Lemma unary_blasted o a : read (blast_unary o a) = unary_meaning o (read a).
  Proof.
    pose proof (spells_itself c a) as A. destruct o; cbn [blast_unary unary_meaning Bits.read width unsigned]; rewrite ?read_bit.
    - apply spells_read, spells_inv, A.
    - apply spells_read, spells_plus, spells_constant. exact A.
    - apply spells_read, (spells_plus _ _ _ _ (-1)), spells_constant. exact A.
    - apply spells_read, (spells_negated on _ _ _ A).
    - rewrite ev_every, all_ones. reflexivity.
    - rewrite ev_some, some_one. reflexivity.
    - f_equal. rewrite Nat2Z.id, (map_ext _ _ (testbit_num c a)). clear A.
      replace (map _ _) with (map ev a).
      + change false with (ev off). generalize off. induction a as [|x a IH]; intros odd; auto. cbn [fold_left map]. rewrite IH, ev_differ. reflexivity.
      + induction a as [|x a IH]; auto. cbn [length seq map nth]. rewrite <- seq_shift, map_map, IH. reflexivity.
  Qed.

  Lemma spells_zip f a b z : length a = length b ->
    (forall i, ev (f (nth i a off) (nth i b off)) = Z.testbit z (Z.of_nat i) \/ (length a <= i)%nat) -> spells c (zip f a b) (length a) z.
  Proof. intros L Bits. apply spells_bits; [apply zip_length, L|]. intros i ?. rewrite (nth_zip f off off) by auto. destruct (Bits i); [auto|lia]. Qed.

  Lemma binary_blasted o a b : a <> [] -> length a = length b -> read (blast_binary o a b) = binary_meaning o (read a) (read b).
  Proof.
    intros Has L. assert (HasB : b <> []) by (destruct a, b; easy). pose proof (spells_itself c a) as A. pose proof (spells_itself c b) as B. rewrite <- L in B.
    assert (Ranges : forall s, let p := power (length a) in let x := integer s (read a) in let y := integer s (read b) in
      2 <= p /\ if s then - p <= 2 * x < p /\ - p <= 2 * y < p else 0 <= x < p /\ 0 <= y < p).
    { intros s. destruct (integer_range c s a) as [X _], (integer_range c s b) as [Y _], (top_bit c a Has) as [Two _].
      pose proof (power_positive (length (removelast a))). rewrite <- L in Y. split; [lia|destruct s; auto]. }
    destruct o; cbn [blast_binary binary_meaning Bits.read width unsigned]; fold (read a) (read b); rewrite ?read_bit; try apply spells_read; try apply (f_equal one_bit).
    1-7: try apply spells_inv; apply spells_zip; auto; intros i; left;
      rewrite ?Z.land_spec, ?Z.lor_spec, ?Z.lxor_spec, ?Z.lnot_spec, !testbit_num, ?ev_and, ?ev_disj, ?ev_differ, ?ev_inv by apply Nat2Z.is_nonneg; reflexivity.
    1-6: rewrite ?ev_inv, ?ev_equal, ?ev_less, ?Z.leb_antisym; auto.
    - apply spells_shift_left.
    - apply spells_shift_right.
    - apply spells_rotate_left, Has.
    - apply spells_rotate_right, Has.
    - apply spells_plus; auto.
    - apply spells_minus; auto.
    - apply spells_times; auto.
    - apply spells_divided, L.
    - apply spells_divided, L.
    - apply spells_modulo, L.
    - apply ev_overflows; [apply spells_plus; apply spells_resized|]. specialize (Ranges s). change (power 1) with 2. clear - Ranges. cbv zeta in Ranges. destruct s; lia.
    - apply ev_overflows; [apply spells_minus; apply spells_resized|]. specialize (Ranges s). change (power 1) with 2. clear - Ranges. cbv zeta in Ranges. destruct s; lia.
    - apply ev_overflows; [apply spells_times; apply spells_resized|]. destruct (Ranges s) as [Two Range]. clear - Two Range. revert Two Range.
      generalize (power (length a)) as p, (integer s (read a)) as x, (integer s (read b)) as y. intros p x y Two Range z Z. destruct s; [|nia].
      assert (- (p * p) <= 4 * (x * y) <= p * p) by nia. nia.
    - reflexivity.
    - destruct (sign_flipped (c := c) a Has) as [_ Flipped]. rewrite ev_every, forallb_app, !all_ones, num_inv, map_length. fold (power (length a)).
      f_equal; [lia|]. pose proof (integer_read c true b) as Y. pose proof (sign_range c b). pose proof (num_range c b). destruct (Ranges true) as [Two _].
      cbn [integer padding] in Y. rewrite L in Two. clear - Y H H0 Two. destruct (ev (sign b)); cbn [Z.b2z] in Y; lia.
  Qed.

  Lemma read_app low high : read (low ++ high) = side_by_side (read high) (read low).
  Proof.
    unfold side_by_side. cbn [Bits.read width unsigned]. rewrite <- Nat2Z.inj_add, <- app_length. fold (power (length low)).
    rewrite <- num_app. apply spells_read, spells_itself.
  Qed.

  Lemma is_set_read ws : is_set (read ws) = ev (hd off ws).
  Proof. unfold is_set. rewrite <- Z.bit0_odd. etransitivity; [apply (testbit_num c ws 0)|]. destruct ws; reflexivity. Qed.

  (** Each of the words has the value of its line. *)
  Definition mirrors (values : word_cycle) (words : trie word) : Prop := always (fun n ws => values n = read ws) words.

  Lemma argument_read values words a ws : mirrors values words -> argument_of words a = Some ws -> argument_in values a = read ws.
  Proof.
    intros Mirrors. destruct a as [n is_negated]. unfold argument_of, argument_in. destruct get eqn:G; intros [= <-].
    rewrite (Mirrors _ _ G). destruct is_negated; auto. symmetry. apply (unary_blasted UNot).
  Qed.

  Theorem blast_correct free values words e ws v : mirrors values words -> blast free words e = Some ws ->
    match e with EFree w => ws = free w | _ => may_be values e v <-> v = read ws end.
  Proof.
    intros Mirrors H. destruct e; cbn [blast may_be] in *;
      repeat match type of H with
      | match argument_of words ?a with _ => _ end = _ =>
          let A := fresh in destruct (argument_of words a) eqn:A; [rewrite (argument_read _ _ _ _ Mirrors A)|discriminate]
      | (require ?b; _) = _ => let E := fresh "Fits" in destruct b eqn:E; [|discriminate]
      end; try (injection H as <-); auto; match goal with |- v = ?x <-> v = ?y => enough (E : y = x) by (rewrite E; reflexivity) end.
    - apply spells_read, spells_constant.
    - apply unary_blasted.
    - destruct w eqn:W; [discriminate|]. rewrite <- W in *. injection H as <-. apply binary_blasted; [congruence|apply Nat.eqb_eq, Fits].
    - cbn [Bits.read width]. rewrite <- Nat2Z.inj_add. apply spells_read, spells_resized.
    - apply spells_read, spells_bits; [apply padded_length|]. intros. rewrite nth_padded, nth_skipn, Nat.add_comm by auto. symmetry. apply testbit_shiftr.
    - apply read_app.
    - apply Nat.eqb_eq, (picked (hd off w)), read_same in Fits. rewrite Fits, is_set_read. destruct (ev _); reflexivity.
    - apply spells_read, spells_element, Z.eqb_eq, Fits.
    - apply spells_read, spells_replaced, Z.eqb_eq, Fits.
    - induction count as [|n IH]; [reflexivity|]. change (read (w ++ Nat.iter n (app w) []) = side_by_side (Nat.iter n (fun high => side_by_side high (read w)) (wrap 0 0)) (read w)).
      rewrite read_app, IH. reflexivity.
  Qed.
End Blast.
