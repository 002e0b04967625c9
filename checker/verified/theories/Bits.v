(** * Words of wires, the lowest bit first, and the numbers that they spell *)

From Coq Require Export ZArith ZifyBool.
From Cpdl Require Import Basics Systems Btor Wires.
Local Open Scope Z_scope.

Definition word := list wire.

Definition power (n : nat) : Z := 2 ^ Z.of_nat n.

Lemma power_0 : power 0 = 1.
Proof. reflexivity. Qed.

Lemma power_S n : power (S n) = 2 * power n.
Proof. unfold power. rewrite Nat2Z.inj_succ, Z.pow_succ_r; lia. Qed.

Lemma power_add m n : power (m + n) = power m * power n.
Proof. unfold power. rewrite Nat2Z.inj_add, Z.pow_add_r; lia. Qed.

Lemma power_positive n : 0 < power n.
Proof. apply Z.pow_pos_nonneg; lia. Qed.

Fixpoint num (c : cycle) (ws : word) : Z := match ws with [] => 0 | w :: ws => 2 * num c ws + Z.b2z (ev c w) end.

Definition read (c : cycle) (ws : word) : vector := {| width := Z.of_nat (length ws); unsigned := num c ws |}.

Fixpoint constant (n : nat) (z : Z) : word :=
  match n with O => [] | S n => Known (Constant (Z.odd z)) :: constant n (Z.div2 z) end.

Fixpoint zip {A B C} (f : A -> B -> C) (xs : list A) (ys : list B) : list C :=
  match xs, ys with x :: xs, y :: ys => f x y :: zip f xs ys | _, _ => [] end.

Definition sign (ws : word) : wire := last ws off.
Definition padding (is_signed : bool) (ws : word) : wire := if is_signed then sign ws else off.

(** [n] bits of a word that goes on with [fill] for ever. *)
Fixpoint padded (n : nat) (ws : word) (fill : wire) : word :=
  match n with O => [] | S n => hd fill ws :: padded n (tl ws) fill end.

Definition resized (is_signed : bool) (n : nat) (ws : word) : word := padded n ws (padding is_signed ws).

Lemma zip_length {A B C} (f : A -> B -> C) xs : forall ys, length xs = length ys -> length (zip f xs ys) = length xs.
Proof. induction xs; intros []; simpl; auto. Qed.

Lemma nth_zip {A B C} (f : A -> B -> C) a b d xs : forall ys i, length xs = length ys -> (i < length xs)%nat ->
  nth i (zip f xs ys) d = f (nth i xs a) (nth i ys b).
Proof. induction xs as [|x xs IH]; intros [|y ys] [|i]; simpl; intros; auto; try lia. apply IH; lia. Qed.

Lemma nth_skipn {A} (d : A) n : forall xs i, nth i (skipn n xs) d = nth (n + i) xs d.
Proof. induction n; intros [|] i; simpl; auto. destruct i; auto. Qed.

Lemma nth_firstn {A} (d : A) n : forall xs i, (i < n)%nat -> nth i (firstn n xs) d = nth i xs d.
Proof. induction n; intros [|] [|]; simpl; auto with arith; lia. Qed.

Lemma padded_length n : forall ws fill, length (padded n ws fill) = n.
Proof. induction n; simpl; auto. Qed.

Lemma nth_padded d fill n : forall ws i, (i < n)%nat -> nth i (padded n ws fill) d = nth i ws fill.
Proof. induction n as [|n IH]; intros [|] [|i] ?; simpl; rewrite ?IH; auto; try lia. destruct i; auto. Qed.

Section Numbers.
  Variable c : cycle.
  Notation num := (num c).

  (** The word has [n] bits, which are the lowest of [z]. *)
  Definition spells (ws : word) (n : nat) (z : Z) : Prop := length ws = n /\ exists k, num ws = z + k * power n.

  Lemma num_range ws : 0 <= num ws < power (length ws).
  Proof. induction ws as [|w]; cbn [Bits.num length]; [easy|]. rewrite power_S. destruct (ev c w); cbn [Z.b2z]; lia. Qed.

  Lemma num_app a b : num (a ++ b) = num a + power (length a) * num b.
  Proof. induction a; cbn [Bits.num length app]; rewrite ?power_0, ?power_S; lia. Qed.

  Lemma num_inv ws : num (map inv ws) = power (length ws) - 1 - num ws.
  Proof. induction ws as [|w]; cbn [Bits.num length map]; [easy|]. rewrite power_S, ev_inv. destruct (ev c w); cbn [Z.b2z negb]; lia. Qed.

  Lemma spells_itself ws : spells ws (length ws) (num ws).
  Proof. split; auto. exists 0. lia. Qed.

  Lemma spells_also k ws n x y : spells ws n x -> x = y + k * power n -> spells ws n y.
  Proof. intros (? & j & ?) ->. split; auto. exists (j + k). lia. Qed.

  Lemma spells_mod ws n z : spells ws n z -> num ws = z mod power n.
  Proof. intros (<- & k & ?). apply (Z.mod_unique_pos _ _ (- k)); [apply num_range|lia]. Qed.

  Lemma spells_read ws n z : spells ws n z -> read c ws = wrap (Z.of_nat n) z.
  Proof. intros S. unfold read. rewrite (spells_mod _ _ _ S), (proj1 S). reflexivity. Qed.

  Lemma spells_inv ws n z : spells ws n z -> spells (map inv ws) n (Z.lnot z).
  Proof. intros (<- & k & ?). split; [apply map_length|]. exists (1 - k). rewrite num_inv. unfold Z.lnot. lia. Qed.

  Lemma read_bit w : read c [w] = one_bit (ev c w).
  Proof. unfold read. simpl. destruct (ev c w); reflexivity. Qed.

  Lemma spells_constant n : forall z, spells (constant n z) n z.
  Proof.
    induction n as [|n IH]; intros z; [split; auto; exists (- z); rewrite power_0; simpl; lia|]. destruct (IH (Z.div2 z)) as (? & k & E).
    split; [simpl; auto|]. exists k. cbn [constant Bits.num ev level]. rewrite power_S, E. pose proof (Z.div2_odd z). lia.
  Qed.

  Lemma testbit_padded fill ws : forall i, Z.testbit (num ws - Z.b2z (ev c fill) * power (length ws)) (Z.of_nat i) = ev c (nth i ws fill).
  Proof.
    induction ws as [|w ws IH]; intros i.
    - replace (nth i [] fill) with fill by (destruct i; auto). destruct (ev c fill); [apply Z.bits_m1; lia|apply Z.bits_0].
    - replace (_ - _) with (2 * (num ws - Z.b2z (ev c fill) * power (length ws)) + Z.b2z (ev c w)) by (cbn [Bits.num length]; rewrite power_S; lia).
      destruct i; [apply Z.testbit_0_r|]. rewrite Nat2Z.inj_succ, Z.testbit_succ_r by lia. apply IH.
  Qed.

  Lemma testbit_num ws i : Z.testbit (num ws) (Z.of_nat i) = ev c (nth i ws off).
  Proof. rewrite <- testbit_padded. f_equal. simpl. lia. Qed.

  Lemma spells_bits ws n z : length ws = n -> (forall i, (i < n)%nat -> ev c (nth i ws off) = Z.testbit z (Z.of_nat i)) -> spells ws n z.
  Proof.
    intros <- Bits. split; auto. exists (- (z / power (length ws))).
    enough (num ws = z mod power (length ws)) by (pose proof (Z.div_mod z (power (length ws))); pose proof (power_positive (length ws)); lia).
    apply Z.bits_inj'. intros j [i ->]%Z_of_nat_complete. rewrite testbit_num. unfold power. destruct (le_lt_dec (length ws) i).
    - rewrite nth_overflow, Z.mod_pow2_bits_high by lia. reflexivity.
    - rewrite Z.mod_pow2_bits_low by lia. auto.
  Qed.

  Lemma top_bit ws : ws <> [] ->
    power (length ws) = 2 * power (length (removelast ws)) /\
    num ws = num (removelast ws) + power (length (removelast ws)) * Z.b2z (ev c (sign ws)).
  Proof.
    intros Has. destruct (exists_last Has) as (l & s & ->). unfold sign. rewrite removelast_last, last_last, num_app, app_length, power_add.
    change (power (length [s])) with 2. simpl (num [s]). lia.
  Qed.

  Lemma sign_range ws : if ev c (sign ws) then power (length ws) <= 2 * num ws else 2 * num ws < power (length ws).
  Proof.
    destruct ws as [|w l] eqn:E; [easy|]. rewrite <- E. destruct (top_bit ws); [congruence|].
    pose proof (num_range (removelast ws)). destruct (ev c (sign ws)); cbn [Z.b2z] in *; lia.
  Qed.

  Lemma integer_read s ws : integer s (read c ws) = num ws - Z.b2z (ev c (padding s ws)) * power (length ws).
  Proof.
    destruct s; [|simpl; lia]. unfold integer, signed, padding. cbn [read width unsigned]. fold (power (length ws)).
    pose proof (sign_range ws). destruct (ev c (sign ws)), (Z.ltb_spec (2 * num ws) (power (length ws))); cbn [Z.b2z]; lia.
  Qed.

  Lemma integer_range s ws : let z := integer s (read c ws) in let p := power (length ws) in
    (if s then - p <= 2 * z < p else 0 <= z < p) /\ ev c (padding s ws) = (z <? 0).
  Proof.
    cbv zeta. rewrite integer_read. pose proof (sign_range ws). pose proof (num_range ws).
    destruct s; cbn [padding]; [destruct (ev c (sign ws))|change (ev c off) with false]; cbn [Z.b2z]; lia.
  Qed.

  Lemma spells_integer s ws : spells ws (length ws) (integer s (read c ws)).
  Proof. split; auto. exists (Z.b2z (ev c (padding s ws))). rewrite integer_read. lia. Qed.

  Lemma spells_resized s n ws : spells (resized s n ws) n (integer s (read c ws)).
  Proof. apply spells_bits; [apply padded_length|]. intros. unfold resized. rewrite nth_padded, integer_read, testbit_padded; auto. Qed.

  Lemma spells_firstn n m ws z : spells ws (n + m) z -> spells (firstn n ws) n z.
  Proof.
    intros (L & k & E). assert (F : length (firstn n ws) = n) by (rewrite firstn_length; lia). split; auto.
    rewrite <- (firstn_skipn n ws), num_app, F, power_add in E. exists (k * power m - num (skipn n ws)). lia.
  Qed.

  Lemma all_ones ws : forallb (ev c) ws = (num ws =? power (length ws) - 1).
  Proof.
    induction ws as [|w ws IH]; [reflexivity|]. cbn [forallb Bits.num length]. rewrite IH, power_S. destruct (ev c w); cbn [Z.b2z]; lia.
  Qed.

  Lemma some_one ws : existsb (ev c) ws = negb (num ws =? 0).
  Proof. induction ws as [|w ws IH]; [reflexivity|]. cbn [existsb Bits.num]. rewrite IH. destruct (ev c w); cbn [Z.b2z]; lia. Qed.
End Numbers.

Lemma read_same c d a : forall b, read c a = read d b <-> map (ev c) a = map (ev d) b.
Proof.
  assert (Parts : forall a b, read c a = read d b <-> length a = length b /\ num c a = num d b).
  { unfold read. split; [intros [= ?%Nat2Z.inj ?]; auto|intros [-> ->]; auto]. }
  induction a as [|x a IH]; intros [|y b]; rewrite Parts; try easy. specialize (IH b). rewrite Parts in IH. cbn [length num map]. split.
  - intros [? ?]. f_equal; [|apply IH]; destruct (ev c x), (ev d y); cbn [Z.b2z] in *; auto; lia.
  - intros [= -> [-> ->]%IH]. auto.
Qed.
