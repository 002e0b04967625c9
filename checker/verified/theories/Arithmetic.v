(** * The circuits of [formats/src/words/{gates,arithmetic}.rs] compute what they should, for every width *)

From Cpdl Require Import Basics Systems Btor Wires Bits.
Local Open Scope Z_scope.

Section Circuits.
  Context {AND : Conjoiner}.

  Definition pick (s a b : wire) : wire :=
    if same_wire a on then disj s b else if same_wire b on then disj (inv s) a else mux s a b.

  Definition pick_word (s : wire) : word -> word -> word := zip (pick s).
  Definition differ (x y : wire) : wire := let (a, b) := in_order x y in pick a (inv b) b.
  Definition agree (a b : wire) : wire := inv (differ a b).
  Definition equal (a b : word) : wire := every (zip agree a b).

  Definition majority (x y z : wire) : wire :=
    let (a, b) := in_order x y in let (b, c) := in_order b z in let (a, b) := in_order a b in
    if same_wire a on then disj b c else disj (AND a b) (AND (disj a b) c).

  Fixpoint less_from (less : wire) (a b : word) : wire :=
    match a, b with x :: a, y :: b => less_from (majority (inv x) y less) a b | _, _ => less end.

  Definition flip_sign (ws : word) : word := removelast ws ++ [inv (sign ws)].

  Definition less (is_signed : bool) (a b : word) : wire :=
    if is_signed then less_from off (flip_sign a) (flip_sign b) else less_from off a b.

  Fixpoint add_carrying (a b : word) (carry : wire) : word * wire :=
    match a, b with
    | x :: a, y :: b => let (sum, out) := add_carrying a b (majority x y carry) in (differ (differ x y) carry :: sum, out)
    | _, _ => ([], carry)
    end.

  Definition plus (a b : word) : word := fst (add_carrying a b off).
  Definition minus (a b : word) : word := fst (add_carrying a (map inv b) on).
  Definition negate_if (s : wire) (a : word) : word := fst (add_carrying (map (differ s) a) (constant (length a) 0) s).

  Fixpoint add_rows (a factor product : word) : word :=
    match factor with
    | [] => []
    | f :: factor =>
        match (if same_wire f off then product else plus product (map (fun x => AND x f) (firstn (length product) a))) with
        | [] => []
        | lowest :: product => lowest :: add_rows a factor product
        end
    end.

  Definition times (a b : word) : word :=
    let rows ws := length (filter (fun w => negb (same_wire w off)) ws) in
    if Nat.ltb (rows a) (rows b) then add_rows b a (constant (length a) 0) else add_rows a b (constant (length a) 0).

  Fixpoint long_division (a d : word) : word * word :=
    match a with
    | [] => ([], [])
    | x :: a =>
        let (quotient, rest) := long_division a d in
        let rest := x :: rest in
        let (difference, is_enough) := add_carrying rest (map inv (firstn (length rest) d)) on in
        let goes := AND is_enough (inv (some (rev' (skipn (length rest) d)))) in
        (goes :: quotient, pick_word goes difference rest)
    end.

  Definition divide (is_signed : bool) (a d : word) : word * word :=
    if is_signed then
      let (quotient, rest) := long_division (negate_if (sign a) a) (negate_if (sign d) d) in
      (negate_if (differ (sign a) (sign d)) quotient, negate_if (sign a) rest)
    else long_division a d.

  Definition signed_modulo (a d : word) : word :=
    let rest := snd (divide true a d) in pick_word (AND (differ (sign a) (sign d)) (some rest)) (plus rest d) rest.

  Definition overflows (s : bool) (extra : nat) (operator : word -> word -> word) (a b : word) : wire :=
    let n := (length a + extra)%nat in
    let exact := operator (resized s n a) (resized s n b) in
    inv (equal exact (resized s n (firstn (length a) exact))).

  Context {c} {Sound : Conjoins AND c}.
  Notation ev := (ev c).
  Notation num := (num c).
  Notation spells := (spells c).

  Lemma ev_pick s a b : ev (pick s a b) = if ev s then ev a else ev b.
  Proof.
    unfold pick. destruct (same_wire a on) eqn:A; [apply same_wire_eq in A as ->|destruct (same_wire b on) eqn:B; [apply same_wire_eq in B as ->|apply ev_mux]];
      rewrite ev_disj, ?ev_inv; destruct (ev s); reflexivity.
  Qed.

  Lemma picked s a : forall b, length a = length b -> map ev (pick_word s a b) = map ev (if ev s then a else b).
  Proof.
    unfold pick_word. induction a as [|x a IH]; intros [|y b] [=]; [destruct (ev s); reflexivity|].
    cbn [zip map]. rewrite ev_pick, IH by auto. destruct (ev s); reflexivity.
  Qed.

  Lemma num_picked s a b : length a = length b -> length (pick_word s a b) = length a /\ num (pick_word s a b) = if ev s then num a else num b.
  Proof. intros L. split; [apply zip_length, L|]. apply (picked s), read_same in L. injection L as _ ->. destruct (ev s); auto. Qed.

  Lemma ev_differ a b : ev (differ a b) = xorb (ev a) (ev b).
  Proof. unfold differ. destruct (in_order_cases a b) as [-> | ->]; rewrite ev_pick, ev_inv; destruct (ev a), (ev b); reflexivity. Qed.

  Lemma ev_equal a : forall b, length a = length b -> ev (equal a b) = (num a =? num b).
  Proof.
    unfold equal. setoid_rewrite ev_every. induction a as [|x a IH]; intros [|y b] [=]; auto. cbn [zip forallb Bits.num].
    unfold agree at 1. rewrite IH, ev_inv, ev_differ by auto. destruct (ev x), (ev y); cbn [Z.b2z xorb negb]; lia.
  Qed.

  Lemma ev_majority x y z : ev (majority x y z) = ev x && ev y || (ev x || ev y) && ev z.
  Proof.
    assert (Sorted : forall a b d, ev (if same_wire a on then disj b d else disj (AND a b) (AND (disj a b) d)) = ev a && ev b || (ev a || ev b) && ev d).
    { intros. destruct same_wire eqn:A; [apply same_wire_eq in A as ->|]; rewrite ev_disj, ?ev_and, ?ev_disj; reflexivity. }
    unfold majority. do 3 match goal with |- context [in_order ?a ?b] => is_var b; destruct (in_order_cases a b) as [-> | ->] end;
      rewrite Sorted; destruct (ev x), (ev y), (ev z); reflexivity.
  Qed.

  Lemma ev_less_from a : forall b l, length a = length b -> ev (less_from l a b) = (num a <? num b + Z.b2z (ev l)).
  Proof.
    induction a as [|x a IH]; intros [|y b] l [=]; cbn [less_from Bits.num]; [destruct (ev l); reflexivity|].
    rewrite IH, ev_majority, ev_inv by auto. destruct (ev x), (ev y), (ev l); cbn [Z.b2z negb andb orb]; lia.
  Qed.

  Lemma sign_flipped ws : ws <> [] -> length (flip_sign ws) = length ws /\ 2 * num (flip_sign ws) = 2 * signed (read c ws) + power (length ws).
  Proof.
    intros Has. unfold flip_sign. split; [rewrite (app_removelast_last off Has) at 3; rewrite !app_length; reflexivity|].
    destruct (top_bit c ws Has). rewrite (integer_read c true : forall ws, signed _ = _), num_app. cbn [Bits.num padding]. rewrite ev_inv.
    destruct (ev (sign ws)); cbn [Z.b2z negb] in *; lia.
  Qed.

  Lemma ev_less s a b : a <> [] -> length a = length b -> ev (less s a b) = (integer s (read c a) <? integer s (read c b)).
  Proof.
    intros Has L. destruct (sign_flipped a Has), (sign_flipped b); [destruct a, b; easy|]. rewrite L in *.
    destruct s; unfold less; rewrite ev_less_from by congruence; cbn [integer read unsigned]; change (Z.b2z (ev off)) with 0; lia.
  Qed.

  Lemma carried a : forall b carry, length a = length b -> let (sum, out) := add_carrying a b carry in
    length sum = length a /\ num sum + power (length a) * Z.b2z (ev out) = num a + num b + Z.b2z (ev carry).
  Proof.
    induction a as [|x a IH]; intros [|y b] carry [=]; cbn [add_carrying length Bits.num]; [rewrite power_0; lia|].
    specialize (IH b (majority x y carry) ltac:(auto)). destruct add_carrying as [sum out]. cbn [length Bits.num].
    rewrite ev_majority in IH. rewrite power_S, !ev_differ. destruct (ev x), (ev y), (ev carry); cbn [Z.b2z xorb andb orb] in *; lia.
  Qed.

  Lemma spells_sum a b carry n x y : spells a n x -> spells b n y -> spells (fst (add_carrying a b carry)) n (x + y + Z.b2z (ev carry)).
  Proof.
    intros (<- & j & ?) (L & k & ?). pose proof (carried a b carry (eq_sym L)) as Sum. destruct add_carrying as [sum out], Sum.
    split; auto. exists (j + k - Z.b2z (ev out)). cbn [fst]. lia.
  Qed.

  Lemma spells_plus a b n x y : spells a n x -> spells b n y -> spells (plus a b) n (x + y).
  Proof. intros A B. apply (spells_also c 0 _ _ _ _ (spells_sum _ _ off _ _ _ A B)). reflexivity. Qed.

  Lemma spells_minus a b n x y : spells a n x -> spells b n y -> spells (minus a b) n (x - y).
  Proof. intros A B%spells_inv. apply (spells_also c 0 _ _ _ _ (spells_sum _ _ on _ _ _ A B)). unfold Z.lnot. simpl. lia. Qed.

  Lemma spells_negated s a n x : spells a n x -> spells (negate_if s a) n (if ev s then - x else x).
  Proof.
    intros A. unfold negate_if. rewrite (proj1 A). assert (Flipped : spells (map (differ s) a) n (if ev s then Z.lnot x else x)).
    { assert (Same : read c (map (differ s) a) = read c (if ev s then map inv a else a)).
      { apply read_same. destruct (ev s) eqn:S; rewrite !map_map; apply map_ext; intros w; rewrite ev_differ, ?ev_inv, S; destruct (ev w); auto. }
      injection Same as L%Nat2Z.inj E. unfold Bits.spells. rewrite L, E. destruct (ev s); [apply spells_inv|]; exact A. }
    apply (spells_also c 0 _ _ _ _ (spells_sum _ _ s _ _ _ Flipped (spells_constant c n 0))). unfold Z.lnot. destruct (ev s); simpl; lia.
  Qed.

  Lemma rows_added a factor : forall product, length product = length factor -> (length factor <= length a)%nat ->
    spells (add_rows a factor product) (length factor) (num product + num a * num factor).
  Proof.
    induction factor as [|f factor IH]; intros product L Short; [destruct product; [|easy]; split; auto; exists 0; simpl; lia|].
    cbn [add_rows]. set (sum := if same_wire f off then _ else _). rewrite <- L in *.
    assert (Sum : spells sum (length product) (num product + num a * Z.b2z (ev f))).
    { subst sum. destruct same_wire eqn:F; [apply same_wire_eq in F as ->; apply (spells_also c 0 _ _ _ _ (spells_itself c _)); simpl; lia|].
      apply spells_plus; [apply spells_itself|]. destruct (spells_firstn c (length product) (length a - length product) a (num a)) as (? & k & E).
      { replace (_ + _)%nat with (length a) by lia. apply spells_itself. }
      assert (Row : forall ws, num (map (fun x => AND x f) ws) = num ws * Z.b2z (ev f)).
      { induction ws as [|w ws IHw]; auto. cbn [map Bits.num]. rewrite IHw, ev_and. destruct (ev w), (ev f); cbn [Z.b2z andb]; lia. }
      split; [rewrite map_length; auto|]. exists (k * Z.b2z (ev f)). rewrite Row, E. lia. }
    rewrite L in *. destruct sum as [|lowest rest], Sum as ([= L'] & j & Sum). destruct (IH rest) as (? & k & E); auto with arith.
    split; [simpl; auto|]. exists (j + k). cbn [length Bits.num] in *. rewrite power_S in *. lia.
  Qed.

  Lemma spells_times a b n x y : spells a n x -> spells b n y -> spells (times a b) n (x * y).
  Proof.
    assert (Rows : forall a b x y, spells a n x -> spells b n y -> spells (add_rows a b (constant n 0)) n (x * y)).
    { clear a b x y. intros a b x y (? & i & A) (<- & j & B). destruct (spells_constant c (length b) 0) as (L & k & Z).
      eapply (spells_also c (k + i * y + j * x + i * j * power (length b))); [apply rows_added; lia|]. rewrite A, B, Z. ring. }
    intros A B. unfold times. rewrite (proj1 A). destruct Nat.ltb; [rewrite Z.mul_comm|]; auto.
  Qed.

  Lemma long_division_exact d a : (length a <= length d)%nat -> let (q, r) := long_division a d in
    length q = length a /\ length r = length a /\ num a = num q * num d + num r /\
    (num r < num d \/ num d = 0 /\ num q = power (length a) - 1).
  Proof.
    pose proof (num_range c d) as D. induction a as [|x a IH]; intros Short; cbn [long_division]; [cbn; lia|].
    cbn [length] in Short. destruct long_division as [q r], IH as (Lq & Lr & Sum & Small); [lia|].
    set (rest := x :: r). set (low := firstn _ d). set (high := skipn _ d).
    assert (L : length low = length rest) by (apply firstn_length_le; simpl; lia).
    assert (Parts : num d = num low + power (length rest) * num high) by (rewrite <- L, <- num_app; f_equal; symmetry; apply firstn_skipn).
    pose proof (carried rest (map inv low) on) as Carried. rewrite map_length, num_inv, L in Carried. specialize (Carried eq_refl).
    destruct add_carrying as [difference enough], Carried as [Ld Carried]. change (Z.b2z (ev on)) with 1 in Carried. set (goes := AND _ _).
    assert (Goes : ev goes = ev enough && (num high =? 0)).
    { subst goes. rewrite ev_and, ev_inv, ev_some, <- (negb_involutive (_ =? _)), <- some_one. do 2 f_equal. unfold rev'. rewrite <- rev_alt.
      apply eq_iff_eq_true. rewrite !existsb_exists. setoid_rewrite <- in_rev. reflexivity. }
    destruct (num_picked goes _ _ Ld) as [-> ->]. pose proof (num_range c difference) as Range. rewrite Ld in *.
    pose proof (num_range c rest). pose proof (num_range c low). pose proof (num_range c high).
    assert (Step : if ev goes then num difference = num rest - num d else num rest < num d).
    { rewrite Goes. clear - Parts Carried Range H H0 H1. destruct (ev enough), (Z.eqb_spec (num high) 0); cbn [andb Z.b2z] in *; nia. }
    clear - Step Sum Small Lq Lr D H Range. clearbody goes. subst rest. cbn [length Bits.num] in *. rewrite (power_S (length a)).
    destruct (ev goes), (ev x); cbn [Z.b2z] in *; lia.
  Qed.

  Lemma spells_long_division a d : length a = length d -> let (q, r) := long_division a d in
    spells q (length a) (if num d =? 0 then -1 else num a / num d) /\ spells r (length a) (if num d =? 0 then num a else num a mod num d).
  Proof.
    intros L. pose proof (long_division_exact d a) as Exact. destruct long_division as [q r], Exact as (? & ? & Sum & Small); [lia|].
    pose proof (num_range c r). destruct (Z.eqb_spec (num d) 0) as [Zero|].
    - rewrite Zero in *. repeat split; auto; [exists 1|exists 0]; lia.
    - rewrite <- (Z.div_unique_pos (num a) (num d) (num q) (num r)), <- (Z.mod_unique_pos (num a) (num d) (num q) (num r)) by lia.
      repeat split; auto; exists 0; lia.
  Qed.

  Lemma magnitude a : length (negate_if (sign a) a) = length a /\ num (negate_if (sign a) a) = Z.abs (signed (read c a)).
  Proof.
    pose proof (spells_negated (sign a) _ _ _ (spells_integer c true a)) as S. split; [apply S|]. rewrite (spells_mod _ _ _ _ S).
    destruct (integer_range c true a) as [Range Sign]. cbn [padding integer] in *. rewrite Sign.
    destruct (Z.ltb_spec (signed (read c a)) 0); rewrite Z.mod_small; lia.
  Qed.

  Lemma spells_divided s a d : length a = length d -> let x := integer s (read c a) in let y := integer s (read c d) in
    spells (fst (divide s a d)) (length a) (if y =? 0 then if x <? 0 then 1 else -1 else Z.quot x y) /\
    spells (snd (divide s a d)) (length a) (if y =? 0 then x else Z.rem x y).
  Proof.
    intros L x y. destruct (integer_range c s a) as [A SignA], (integer_range c s d) as [D SignD]. fold x in A, SignA. fold y in D, SignD.
    destruct s; cbn [divide padding] in *.
    - destruct (magnitude a) as [La Ma], (magnitude d) as [Ld Md]. change (signed (read c a)) with x in Ma. change (signed (read c d)) with y in Md.
      pose proof (spells_long_division (negate_if (sign a) a) (negate_if (sign d) d)) as Parts. rewrite La, Ma, Md in Parts.
      destruct long_division as [q r], Parts as [Q R]; [congruence|]. clearbody x y. replace (Z.abs y =? 0) with (y =? 0) in * by lia.
      split; (eapply (spells_also c 0); [apply spells_negated; eassumption|]); rewrite ?ev_differ, SignA, ?SignD, Z.add_0_r; clear;
        destruct (Z.eqb_spec y 0) as [->|]; rewrite ?Z.quot_div, ?Z.rem_mod by auto; destruct x; try destruct y; cbn [Z.ltb Z.compare xorb Z.sgn Z.abs];
        rewrite ?Z.div_0_l, ?Z.mod_0_l; lia.
    - pose proof (spells_long_division a d L) as Parts. destruct long_division as [q r]. fold (unsigned (read c a)). change (num a) with x in Parts.
      change (num d) with y in Parts. rewrite <- SignA. destruct (Z.eqb_spec y 0); auto. rewrite Z.quot_div_nonneg, Z.rem_mod_nonneg by lia. auto.
  Qed.

  Lemma spells_modulo a d : length a = length d -> let x := signed (read c a) in let y := signed (read c d) in
    spells (signed_modulo a d) (length a) (if y =? 0 then x else x mod y).
  Proof.
    intros L x y. destruct (spells_divided true a d L) as [_ Rest], (integer_range c true a) as [_ SignA], (integer_range c true d) as [D SignD].
    pose proof (spells_integer c true d) as Y. rewrite <- L in Y, D. pose proof (spells_plus _ _ _ _ _ Rest Y) as Moved.
    unfold signed_modulo. set (rest := snd _) in *. cbn [integer padding] in *. fold x y in Rest, SignA, SignD, Moved, D. clearbody x y rest.
    set (must := AND _ _). destruct (num_picked must (plus rest d) rest) as [Lp Np]; [destruct Rest, Moved; congruence|].
    enough (E : spells (if ev must then plus rest d else rest) (length a) (if y =? 0 then x else x mod y)).
    { unfold Bits.spells in *. rewrite Lp, Np. destruct (ev must); tauto. }
    subst must. rewrite ev_and, ev_differ, ev_some, some_one, SignA, SignD, (spells_mod _ _ _ _ Rest). destruct (Z.eqb_spec y 0) as [->|Nonzero].
    { rewrite Z.add_0_r in Moved. destruct (_ && _); auto. }
    pose proof (Z.rem_bound_abs x y Nonzero) as Small. pose proof (Z.rem_sign_mul x y Nonzero) as Sign. pose proof (Z.quot_rem' x y) as Sum.
    set (r := Z.rem x y) in *. set (p := power (length a)) in *.
    assert (Inexact : (r mod p =? 0) = (r =? 0)).
    { clear - Small D. destruct (Z_le_gt_dec 0 r); [rewrite Z.mod_small|rewrite <- (Z.mod_unique_pos r p (-1) (r + p))]; lia. }
    assert (Signs : r = 0 \/ x < 0 /\ r < 0 \/ 0 < x /\ 0 < r) by (destruct (Z.eq_dec x 0) as [->|]; [left; apply Z.rem_0_l, Nonzero|clear - Sign n; nia]).
    rewrite Inexact. clearbody r. destruct (_ && _) eqn:Must.
    - rewrite <- (Z.mod_unique x y (Z.quot x y - 1) (r + y)); auto; clear - Must Signs Small Sum; destruct (Z.ltb_spec x 0), (Z.ltb_spec y 0); cbn [xorb] in *; lia.
    - rewrite <- (Z.mod_unique x y (Z.quot x y) r); auto. clear - Must Signs Small Sum. destruct (Z.ltb_spec x 0), (Z.ltb_spec y 0); cbn [xorb] in *; lia.
  Qed.

  Lemma ev_overflows s extra operator a b z : let n := (length a + extra)%nat in let p := power (length a) in
    spells (operator (resized s n a) (resized s n b)) n z ->
    (forall y, (if s then - p <= 2 * y < p else 0 <= y < p) -> - (p * power extra) < z - y < p * power extra) ->
    ev (overflows s extra operator a b) = negb (integer s (wrap (Z.of_nat (length a)) z) =? z).
  Proof.
    intros n p Exact Near. unfold overflows. fold n. set (exact := operator _ _) in *. pose proof (spells_firstn _ _ _ _ _ Exact) as Low.
    rewrite <- (spells_read _ _ _ _ Low). pose proof (spells_resized c s n (firstn (length a) exact)) as Back.
    destruct (integer_range c s (firstn (length a) exact)) as [Range _]. rewrite (proj1 Low) in Range. apply Near in Range.
    rewrite ev_inv, ev_equal by (destruct Exact, Back; congruence). f_equal. set (y := integer _ _) in *. clearbody y.
    destruct (Z.eqb_spec y z) as [->|Different]; [rewrite (spells_mod _ _ _ _ Exact), (spells_mod _ _ _ _ Back); apply Z.eqb_refl|].
    destruct Exact as (_ & j & ->), Back as (_ & k & ->). unfold p in Range. rewrite <- power_add in Range. fold n in Range.
    apply Z.eqb_neq. clear - Range Different. destruct (Z.lt_total j k) as [|[->|]]; nia.
  Qed.
End Circuits.
