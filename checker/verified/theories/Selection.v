(** * The circuits of [formats/src/words/selection.rs]: shifts, rotations and arrays, for every width *)

From Cpdl Require Import Basics Systems Btor Wires Bits Arithmetic.

Section Circuits.
  Context {AND : Conjoiner}.

  Fixpoint shift_by (fill : wire) (ws amount : word) (distance : nat) (is_beyond : wire) : word :=
    match amount with
    | [] => pick_word is_beyond (repeat fill (length ws)) ws
    | b :: amount =>
        if Nat.leb (length ws) distance then shift_by fill ws amount distance (disj is_beyond b)
        else shift_by fill (pick_word b (skipn distance ws ++ repeat fill distance) ws) amount (2 * distance) is_beyond
    end.

  Definition shift_right (fill : wire) (ws amount : word) : word := shift_by fill ws amount 1 off.
  Definition shift_left (ws amount : word) : word := rev' (shift_right off (rev' ws) amount).

  Fixpoint rotate_by (ws amount : word) (distance : nat) : word :=
    match amount, distance with
    | b :: amount, S _ => rotate_by (pick_word b (skipn distance ws ++ firstn distance ws) ws) amount (2 * distance mod length ws)
    | _, _ => ws
    end.

  Definition rotate_right (ws amount : word) : word := rotate_by ws amount (1 mod length ws).
  Definition rotate_left (ws amount : word) : word := rev' (rotate_right (rev' ws) amount).

  (** The element of [n] bits at an index. *)
  Fixpoint element_at (n : nat) (array index : word) : word :=
    match index with
    | [] => array
    | b :: index => let two := element_at (n + n) array index in pick_word b (skipn n two) (firstn n two)
    end.

  (** By position, whether the index spells it. *)
  Fixpoint decoded (index : word) : word :=
    match index with [] => [on] | b :: index => flat_map (fun above => [AND above (inv b); AND above b]) (decoded index) end.

  Fixpoint replaced (element is_meant array : word) : word :=
    match is_meant with
    | [] => []
    | m :: is_meant => pick_word m element (firstn (length element) array) ++ replaced element is_meant (skipn (length element) array)
    end.

  Context {c} {Sound : Conjoins AND c}.
  Notation ev := (ev c).
  Notation num := (num c).

  Fixpoint count (ws : word) : nat := match ws with [] => 0 | w :: ws => 2 * count ws + Nat.b2n (ev w) end.

  Lemma num_count ws : num ws = Z.of_nat (count ws).
  Proof. induction ws as [|w]; auto. cbn [Bits.num count]. destruct (ev w); cbn [Z.b2z Nat.b2n]; lia. Qed.

  Lemma nth_picked s a b i d : length a = length b -> ev (nth i (pick_word s a b) d) = ev (nth i (if ev s then a else b) d).
  Proof. intros L. rewrite <- !(map_nth ev), (picked s _ _ L). reflexivity. Qed.

  Lemma picked_length s a b : length a = length b -> length (pick_word s a b) = length b.
  Proof. intros L. rewrite <- L. apply zip_length, L. Qed.

  Lemma nth_reversed (ws : word) i : i < length ws -> nth i (rev' ws) off = nth (length ws - S i) ws off.
  Proof. unfold rev'. rewrite <- rev_alt. apply rev_nth. Qed.

  Lemma reversed_length (ws : word) : length (rev' ws) = length ws.
  Proof. unfold rev'. rewrite <- rev_alt. apply rev_length. Qed.

  Lemma shifted fill amount : forall ws d beyond, length (shift_by fill ws amount d beyond) = length ws /\
    forall i, ev (nth i (shift_by fill ws amount d beyond) fill) = if ev beyond then ev fill else ev (nth (i + d * count amount) ws fill).
  Proof.
    induction amount as [|b amount IH]; intros ws d beyond; cbn [shift_by count].
    { split; [apply picked_length, repeat_length|]. intros i. rewrite nth_picked by apply repeat_length.
      destruct (ev beyond); [rewrite nth_repeat|do 2 f_equal; lia]; reflexivity. }
    destruct (Nat.leb_spec (length ws) d).
    - split; [apply IH|]. intros i. rewrite (proj2 (IH _ _ _)), ev_disj. destruct (ev beyond); auto.
      destruct (ev b), (count amount); cbn [orb Nat.b2n]; auto; rewrite !nth_overflow by nia; reflexivity.
    - assert (L : length (skipn d ws ++ repeat fill d) = length ws) by (rewrite app_length, skipn_length, repeat_length; lia).
      split; [rewrite (proj1 (IH _ _ _)); apply picked_length, L|]. intros i. rewrite (proj2 (IH _ _ _)), nth_picked by exact L.
      destruct (ev beyond); auto. destruct (ev b); cbn [Nat.b2n]; [|do 2 f_equal; lia].
      destruct (le_lt_dec (length ws - d) (i + 2 * d * count amount)).
      + rewrite app_nth2, nth_repeat, (nth_overflow ws) by (rewrite ?skipn_length; lia). reflexivity.
      + rewrite app_nth1, nth_skipn by (rewrite skipn_length; lia). do 2 f_equal. lia.
  Qed.

  Lemma spells_shift_right s ws amount : spells c (shift_right (padding s ws) ws amount) (length ws) (Z.shiftr (integer s (read c ws)) (num amount)).
  Proof.
    destruct (shifted (padding s ws) amount ws 1 off) as [L Bits]. apply spells_bits; auto. intros i ?.
    unfold shift_right. rewrite (nth_indep _ off (padding s ws)), Bits, Z.shiftr_spec, num_count, <- Nat2Z.inj_add, integer_read, testbit_padded by lia.
    rewrite Nat.mul_1_l. reflexivity.
  Qed.

  Lemma testbit_shiftl ws k i : Z.testbit (Z.shiftl (num ws) (Z.of_nat k)) (Z.of_nat i) = if Nat.ltb i k then false else ev (nth (i - k) ws off).
  Proof.
    rewrite Z.shiftl_spec by lia. destruct (Nat.ltb_spec i k); [apply Z.testbit_neg_r; lia|]. rewrite <- Nat2Z.inj_sub by lia. apply testbit_num.
  Qed.

  Lemma testbit_shiftr ws k i : Z.testbit (Z.shiftr (num ws) (Z.of_nat k)) (Z.of_nat i) = ev (nth (i + k) ws off).
  Proof. rewrite Z.shiftr_spec, <- Nat2Z.inj_add by lia. apply testbit_num. Qed.

  Lemma spells_shift_left ws amount : spells c (shift_left ws amount) (length ws) (Z.shiftl (num ws) (num amount)).
  Proof.
    destruct (shifted off amount (rev' ws) 1 off) as [L Bits]. rewrite reversed_length in L. unfold shift_left, shift_right.
    apply spells_bits; [rewrite reversed_length; exact L|]. intros i ?. rewrite nth_reversed, Bits, L, (num_count amount), testbit_shiftl by lia.
    change (ev off) with false. cbv iota. destruct (Nat.ltb_spec i (count amount)).
    - rewrite nth_overflow; auto. rewrite reversed_length. lia.
    - rewrite nth_reversed by lia. do 2 f_equal. lia.
  Qed.

  Lemma wrapped n i : i < 2 * n -> i mod n = if Nat.ltb i n then i else i - n.
  Proof. intros. destruct (Nat.ltb_spec i n); [apply Nat.mod_small; auto|]. symmetry. apply (Nat.mod_unique _ _ 1); lia. Qed.

  Lemma rotated n amount : forall ws d, length ws = n -> d < n -> length (rotate_by ws amount d) = n /\
    forall i, i < n -> ev (nth i (rotate_by ws amount d) off) = ev (nth ((i + d * count amount) mod n) ws off).
  Proof.
    induction amount as [|b amount IH]; intros ws d L Small.
    { split; auto. intros i ?. rewrite Nat.mul_0_r, Nat.add_0_r, Nat.mod_small; auto. }
    destruct d as [|d']; [split; auto; intros i ?; rewrite Nat.mul_0_l, Nat.add_0_r, Nat.mod_small; auto|]. cbn [rotate_by count].
    set (d := S d') in *. clearbody d. assert (Turned : length (skipn d ws ++ firstn d ws) = length ws) by (rewrite app_length, skipn_length, firstn_length; lia).
    rewrite L. destruct (IH (pick_word b (skipn d ws ++ firstn d ws) ws) (2 * d mod n)) as [? Bits];
      [rewrite picked_length; auto|apply Nat.mod_upper_bound; lia|]. split; auto.
    intros i ?. rewrite Bits, nth_picked, <- Nat.add_mod_idemp_r, Nat.mul_mod_idemp_l, Nat.add_mod_idemp_r by lia.
    destruct (ev b); cbn [Nat.b2n]; [|do 3 f_equal; lia].
    replace (i + d * _) with (i + 2 * d * count amount + d) by lia. rewrite <- (Nat.add_mod_idemp_l _ d) by lia.
    pose proof (Nat.mod_upper_bound (i + 2 * d * count amount) n ltac:(lia)) as J. revert J. generalize ((i + 2 * d * count amount) mod n) as j. intros j J.
    rewrite wrapped by lia. destruct (Nat.ltb_spec (j + d) n).
    - rewrite app_nth1, nth_skipn, Nat.add_comm by (rewrite skipn_length; lia). reflexivity.
    - rewrite app_nth2, nth_firstn; rewrite skipn_length; try lia. do 2 f_equal. lia.
  Qed.

  Lemma rotated_right ws amount : ws <> [] -> let n := length ws in let k := count amount mod n in
    k < n /\ (num amount mod Z.of_nat n)%Z = Z.of_nat k /\ length (rotate_right ws amount) = n /\
    forall i, i < n -> ev (nth i (rotate_right ws amount) off) = ev (nth (if Nat.ltb (i + k) n then i + k else i + k - n) ws off).
  Proof.
    intros Has n k. assert (N : n <> 0) by (destruct ws; easy). assert (K : k < n) by apply Nat.mod_upper_bound, N.
    destruct (rotated n amount ws (1 mod n)) as [? Bits]; auto using Nat.mod_upper_bound.
    repeat split; auto; [rewrite num_count; symmetry; apply Nat2Z.inj_mod|]. intros i ?. unfold rotate_right. fold n.
    rewrite Bits, <- Nat.add_mod_idemp_r, Nat.mul_mod_idemp_l, Nat.mul_1_l by auto. fold k. clearbody k. rewrite wrapped by lia. reflexivity.
  Qed.

  Lemma spells_rotate_right ws amount : ws <> [] -> let w := Z.of_nat (length ws) in
    spells c (rotate_right ws amount) (length ws) (Z.lor (Z.shiftr (num ws) (num amount mod w)) (Z.shiftl (num ws) (w - num amount mod w))).
  Proof.
    intros (K & E & L & Bits)%(rotated_right _ amount). cbv zeta. rewrite E. clear E. set (k := _ mod _) in *. clearbody k.
    apply spells_bits; auto. intros i ?. rewrite Bits, <- Nat2Z.inj_sub, Z.lor_spec, testbit_shiftl, testbit_shiftr by lia.
    destruct (Nat.ltb_spec (i + k) (length ws)), (Nat.ltb_spec i (length ws - k)); try lia.
    rewrite (nth_overflow ws (n := i + k)) by lia. cbn [Wires.ev off level orb]. do 2 f_equal. lia.
  Qed.

  Lemma spells_rotate_left ws amount : ws <> [] -> let w := Z.of_nat (length ws) in
    spells c (rotate_left ws amount) (length ws) (Z.lor (Z.shiftl (num ws) (num amount mod w)) (Z.shiftr (num ws) (w - num amount mod w))).
  Proof.
    intros Has. destruct (rotated_right (rev' ws) amount) as (K & E & L & Bits).
    { intros E%(f_equal (@length _)). rewrite reversed_length in E. destruct ws; easy. }
    rewrite reversed_length in *. cbv zeta. rewrite E. clear E. set (k := _ mod _) in *. clearbody k. unfold rotate_left.
    apply spells_bits; [rewrite reversed_length; auto|]. intros i ?.
    rewrite nth_reversed, L, Bits, <- Nat2Z.inj_sub, Z.lor_spec, testbit_shiftl, testbit_shiftr by lia.
    destruct (Nat.ltb_spec (length ws - S i + k) (length ws)), (Nat.ltb_spec i k); try lia; rewrite nth_reversed by lia.
    - rewrite (nth_overflow ws (n := i + _)), orb_false_r by lia. do 2 f_equal. lia.
    - cbn [orb]. do 2 f_equal. lia.
  Qed.

  Lemma selected array index : forall n, Z.of_nat (length array) = (Z.of_nat n * power (length index))%Z ->
    length (element_at n array index) = n /\ forall i, i < n -> ev (nth i (element_at n array index) off) = ev (nth (i + n * count index) array off).
  Proof.
    induction index as [|b index IH]; intros n L; cbn [element_at length count] in *.
    { rewrite power_0 in L. split; [lia|]. intros. do 2 f_equal. lia. }
    rewrite power_S in L. destruct (IH (n + n)) as [Two Bits]; [lia|]. clear IH L. set (two := element_at _ _ _) in *.
    assert (Halves : length (skipn n two) = length (firstn n two)) by (rewrite skipn_length, firstn_length; lia).
    split; [rewrite picked_length, firstn_length; lia|]. intros i ?. rewrite nth_picked by auto.
    destruct (ev b); rewrite ?nth_skipn, ?nth_firstn, Bits by lia; cbn [Nat.b2n]; do 2 f_equal; lia.
  Qed.

  Lemma spells_element n array index : Z.of_nat (length array) = (Z.of_nat n * power (length index))%Z ->
    spells c (element_at n array index) n (Z.shiftr (num array) (Z.of_nat n * num index)).
  Proof.
    intros [? Bits]%selected. apply spells_bits; auto. intros. rewrite (num_count index), <- Nat2Z.inj_mul, testbit_shiftr. auto.
  Qed.

  Lemma decoded_exact index : Z.of_nat (length (decoded index)) = power (length index) /\
    forall j, ev (nth j (decoded index) off) = Nat.eqb j (count index).
  Proof.
    induction index as [|b index [L IH]]; [split; [|intros [|[|]]]; reflexivity|]. cbn [decoded length count]. rewrite power_S, <- L. clear L. split.
    { clear IH. induction (decoded index); cbn [flat_map app length]; lia. }
    assert (Halves : forall ms j, ev (nth j (flat_map (fun above => [AND above (inv b); AND above b]) ms) off) =
      ev (nth (Nat.div2 j) ms off) && eqb (Nat.odd j) (ev b)).
    { induction ms as [|m ms IHm]; intros [|[|j]]; cbn [flat_map app nth Nat.div2]; rewrite ?ev_and, ?ev_inv, ?IHm; auto; destruct (ev b); auto. }
    intros j. rewrite Halves, IH. pose proof (Nat.div2_odd j) as J. destruct (Nat.odd j), (ev b); cbn [eqb Nat.b2n] in *; revert J; generalize (Nat.div2 j); lia.
  Qed.

  Lemma replaced_exact element is_meant : let n := length element in forall array, length array = n * length is_meant ->
    length (replaced element is_meant array) = length array /\ forall j i, i < n ->
      ev (nth (n * j + i) (replaced element is_meant array) off) = ev (if ev (nth j is_meant off) then nth i element off else nth (n * j + i) array off).
  Proof.
    intros n. induction is_meant as [|m ms IH]; intros array L; cbn [replaced length] in *; fold n.
    { destruct array; [|simpl in L; lia]. split; auto. intros [|] i ?; reflexivity. }
    destruct (IH (skipn n array)) as [Rest Bits]; [rewrite skipn_length; lia|].
    assert (One : length element = length (firstn n array)) by (rewrite firstn_length; lia). pose proof (picked_length m _ _ One) as P. rewrite <- One in P. fold n in P.
    split; [rewrite app_length, Rest, skipn_length; lia|]. intros [|j] i ?; cbn [nth].
    - rewrite Nat.mul_0_r, app_nth1, nth_picked by lia. destruct (ev m); rewrite ?nth_firstn; auto.
    - rewrite app_nth2, P by lia. replace (n * S j + i) with (n + (n * j + i)) by lia. rewrite Nat.add_comm, Nat.add_sub, Bits, nth_skipn, (Nat.add_comm n); auto.
  Qed.

  Lemma spells_replaced element index array : let w := Z.of_nat (length element) in let placed z := Z.shiftl z (w * num index) in
    Z.of_nat (length array) = (w * power (length index))%Z ->
    spells c (replaced element (decoded index) array) (length array) (Z.lor (Z.ldiff (num array) (placed (Z.ones w))) (placed (num element))).
  Proof.
    cbv zeta. destruct (decoded_exact index) as [<- Meant]. intros L. destruct (replaced_exact element (decoded index) array) as [? Bits]; [lia|].
    apply spells_bits; auto. intros p P. set (n := length element) in *. assert (N : n <> 0) by nia.
    assert (exists j i, p = n * j + i /\ i < n) as (j & i & -> & I) by (exists (p / n), (p mod n); auto using Nat.div_mod, Nat.mod_upper_bound).
    rewrite Bits, Meant, (num_count index), <- Nat2Z.inj_mul, Z.lor_spec, Z.ldiff_spec, testbit_shiftl, testbit_num, Z.shiftl_spec, Z.testbit_ones by lia.
    clear - I. generalize (count index) as k. intros k. destruct (Nat.lt_total j k) as [Less|[<-|More]].
    - assert (n * j + i < n * k) by nia. replace (Nat.eqb j k) with false by lia. replace (Nat.ltb _ _) with true by lia. lia.
    - rewrite Nat.eqb_refl. replace (Nat.ltb _ _) with false by lia. replace (n * j + i - n * j) with i by lia. lia.
    - assert (n * k + n <= n * j) by nia. replace (Nat.eqb j k) with false by lia. replace (Nat.ltb _ _) with false by lia.
      rewrite (nth_overflow element) by lia. change (ev off) with false. lia.
  Qed.
End Circuits.
