(** * Exact integers that know their bounds, as [formats/src/words/integer.rs] builds them *)

From Cpdl Require Import Basics Systems Btor Wires Bits Arithmetic Selection Blast Smv.
Local Open Scope Z_scope.

Record wired := { low : Z; high : Z; wires : word }.

Definition exactly (z : Z) : wired := {| low := z; high := z; wires := [] |}.

Definition width_for (z : Z) : nat := match z with Zpos p => Pos.size_nat p | _ => O end.

Lemma width_suffices z : z < power (width_for z).
Proof.
  destruct z as [|p|p]; try easy. cbn [width_for]. induction p; cbn [Pos.size_nat]; rewrite power_S, ?power_0; lia.
Qed.

Fixpoint constant_worth (ws : word) : option Z :=
  match ws with [] => Some 0 | Known (Constant b) :: ws => do z <- constant_worth ws; Some (2 * z + Z.b2z b) | _ => None end.

Definition tightened (n : wired) : wired := match constant_worth (wires n) with Some z => exactly (low n + z) | None => n end.

Lemma division_bounds a b c d x y : a <= x <= b -> c <= y <= d -> y <> 0 ->
  let largest := Z.max (Z.abs a) (Z.abs b) in let largest_divisor := Z.max (Z.abs c) (Z.abs d) in
  - largest <= Z.quot x y <= largest /\ (0 <= c -> Z.quot (Z.min a 0) (Z.max c 1) <= Z.quot x y <= Z.quot (Z.max b 0) (Z.max c 1)) /\
  Z.min (Z.max a (1 - largest_divisor)) 0 <= Z.rem x y <= Z.min (Z.max b 0) (largest_divisor - 1).
Proof.
  intros X Y Nonzero. cbv zeta.
  assert (Z.abs (Z.quot x y) <= Z.abs x) by (rewrite <- Z.quot_abs by auto; apply Z.quot_le_upper_bound; nia).
  assert (Z.abs (Z.rem x y) <= Z.abs x) by (rewrite <- Z.rem_abs by auto; apply Z.rem_le; lia).
  pose proof (Z.rem_bound_abs x y Nonzero). pose proof (Z.rem_nonneg x y Nonzero). pose proof (Z.rem_nonpos x y Nonzero).
  split; [clear - X H; lia|split]; cycle 1.
  { assert (Largest : Z.abs y <= Z.max (Z.abs c) (Z.abs d)) by (clear - Y; lia). clear - X H0 H1 H2 H3 Largest. revert H0 H1 H2 H3 Largest.
    generalize (Z.rem x y) (Z.max (Z.abs c) (Z.abs d)) (Z.abs y). lia. }
  intros ?.
  assert (Upper : forall x b, x <= b -> Z.quot x y <= Z.quot (Z.max b 0) (Z.max c 1)).
  { intros u v ?. transitivity (Z.quot (Z.max v 0) y); [apply Z.quot_le_mono|apply Z.quot_le_compat_l]; clear - Y Nonzero H4 H5; lia. }
  split; [|apply Upper, X]. specialize (Upper (- x) (- a) ltac:(clear - X; lia)). replace (Z.max (- a) 0) with (- Z.min a 0) in Upper by (clear; lia).
  rewrite !Z.quot_opp_l in Upper by (auto; clear; lia). clear - Upper. lia.
Qed.

Section Integers.
  Context {AND : Conjoiner}.

  Definition above (n : wired) (base : Z) (w : nat) : word := plus (resized false w (wires n)) (constant w (low n - base)).

  (** The integer within these bounds that is [base] more than what [make] gives for a width. *)
  Definition ranging (least most base : Z) (make : nat -> word) : wired :=
    let w := width_for (most - least) in tightened {| low := least; high := most; wires := plus (make w) (constant w (base - least)) |}.

  Definition aligned (m n : wired) : word * word :=
    let least := Z.min (low m) (low n) in let w := width_for (Z.max (high m) (high n) - least) in (above m least w, above n least w).

  Definition chosen (s : wire) (m n : wired) : wired :=
    if same_wire s on then m else if same_wire s off then n else
    let (a, b) := aligned m n in {| low := Z.min (low m) (low n); high := Z.max (high m) (high n); wires := pick_word s a b |}.

  Definition equal_integers (m n : wired) : wire :=
    if (high m <? low n) || (high n <? low m) then off else let (a, b) := aligned m n in equal a b.

  Definition less_integer (m n : wired) : wire :=
    if high m <? low n then on else if high n <=? low m then off else let (a, b) := aligned m n in less false a b.

  Definition divided (is_quotient : bool) (m n : wired) : wired :=
    let largest := Z.max (Z.abs (low m)) (Z.abs (high m)) in let largest_divisor := Z.max (Z.abs (low n)) (Z.abs (high n)) in
    let s := (low m <? 0) || (low n <? 0) in
    let w := if s then S (width_for (Z.max largest largest_divisor)) else width_for (Z.max largest largest_divisor) in
    let parts := divide s (above m 0 w) (above n 0 w) in
    let within least most part := ranging least most 0 (fun w => resized s w part) in
    if is_quotient then
      if low n <? 0 then within (- largest) largest (fst parts)
      else within (Z.quot (Z.min (low m) 0) (Z.max (low n) 1)) (Z.quot (Z.max (high m) 0) (Z.max (low n) 1)) (fst parts)
    else within (Z.min (Z.max (low m) (1 - largest_divisor)) 0) (Z.min (Z.max (high m) 0) (largest_divisor - 1)) (snd parts).

  Definition nonzero (n : wired) : wired := chosen (equal_integers n (exactly 0)) (exactly 1) n.

  Definition blast_integers (o : integer_operator) (m n : wired) : wired :=
    let a := low m in let b := high m in let c := low n in let d := high n in
    match o with
    | ISum => ranging (a + c) (b + d) (a + c) (fun w => plus (resized false w (wires m)) (resized false w (wires n)))
    | IDifference => ranging (a - d) (b - c) (a - c) (fun w => minus (resized false w (wires m)) (resized false w (wires n)))
    | IProduct =>
        ranging (Z.min (Z.min (a * c) (a * d)) (Z.min (b * c) (b * d))) (Z.max (Z.max (a * c) (a * d)) (Z.max (b * c) (b * d))) 0
          (fun w => times (above m 0 w) (above n 0 w))
    | IQuotient => divided true m (nonzero n)
    | IRemainder => divided false m (nonzero n)
    end.

  Definition between (least most : Z) (n : wired) : wire :=
    if least =? most then equal_integers n (exactly least) else AND (inv (less_integer n (exactly least))) (inv (less_integer (exactly most) n)).

  Fixpoint without_zeros (ws : word) : word :=
    match ws with [] => [] | w :: ws => match without_zeros ws with [] => if same_wire w off then [] else [w] | ws => w :: ws end end.

  Definition of_word (is_signed : bool) (ws : word) : wired :=
    tightened
      (if is_signed && negb (same_wire (sign ws) off)
       then let half := power (pred (length ws)) in {| low := - half; high := half - 1; wires := flip_sign ws |}
       else let ws := without_zeros ws in {| low := 0; high := power (length ws) - 1; wires := ws |}).

  Context {c} {Sound : Conjoins AND c}.

  Definition is_worth (n : wired) (z : Z) : Prop := z = low n + num c (wires n) /\ z <= high n.

  Lemma worth_bounds n z : is_worth n z -> low n <= z <= high n.
  Proof. intros []. pose proof (num_range c (wires n)). lia. Qed.

  Lemma exactly_worth z : is_worth (exactly z) z.
  Proof. unfold is_worth. simpl. lia. Qed.

  Lemma spells_within ws w z : spells c ws w z -> 0 <= z < power w -> num c ws = z.
  Proof. intros ->%spells_mod. apply Z.mod_small. Qed.

  Lemma spells_wires n z w : is_worth n z -> spells c (resized false w (wires n)) w (z - low n).
  Proof. intros [-> _]. apply (spells_also c 0 _ _ _ _ (spells_resized c false w _)). simpl. lia. Qed.

  Lemma spells_above n z base w : is_worth n z -> spells c (above n base w) w (z - base).
  Proof. intros N. apply (spells_also c 0 _ _ (z - low n + (low n - base))); [apply spells_plus; auto using spells_wires, spells_constant|lia]. Qed.

  Lemma tightened_worth n z : is_worth n z -> is_worth (tightened n) z.
  Proof.
    assert (Constant : forall ws k, constant_worth ws = Some k -> num c ws = k).
    { induction ws as [|[[b| |]|] ws IH]; cbn [constant_worth]; intros k E; try discriminate; [injection E; auto|].
      destruct constant_worth; [|discriminate]. cbn [num ev level]. rewrite (IH _ eq_refl). congruence. }
    unfold tightened, is_worth. destruct constant_worth eqn:K; [apply Constant in K|]; cbn [exactly low high wires num]; lia.
  Qed.

  Lemma ranging_worth least most base make z : (forall w, spells c (make w) w (z - base)) -> least <= z <= most -> is_worth (ranging least most base make) z.
  Proof.
    intros Spells Range. unfold ranging. pose proof (width_suffices (most - least)). set (w := width_for _) in *. set (ws := plus _ _).
    assert (E : num c ws = z - base + (base - least)) by (apply (spells_within _ w); [apply spells_plus; auto using spells_constant|lia]).
    apply tightened_worth. unfold is_worth. cbn [low high wires]. lia.
  Qed.

  Lemma of_word_worth s ws : is_worth (of_word s ws) (integer s (read c ws)).
  Proof.
    apply tightened_worth. unfold is_worth. destruct andb eqn:Signed; cbn [low high wires].
    - apply andb_prop in Signed as [-> Sign]. assert (Has : ws <> []) by (intros ->; discriminate). destruct (sign_flipped (c := c) ws Has) as [L E].
      pose proof (num_range c (flip_sign ws)) as Range. rewrite L in Range. destruct ws; [easy|]. cbn [length pred integer] in *. rewrite power_S in *. lia.
    - assert (Same : num c (without_zeros ws) = num c ws).
      { clear. induction ws as [|w ws IH]; auto. cbn [without_zeros num]. rewrite <- IH. destruct (without_zeros ws); auto.
        destruct same_wire eqn:E; auto. apply same_wire_eq in E as ->. reflexivity. }
      pose proof (num_range c (without_zeros ws)). rewrite integer_read. replace (ev c (padding s ws)) with false; [cbn [Z.b2z]; lia|].
      destruct s; auto. apply negb_false_iff, same_wire_eq in Signed. cbn [padding]. rewrite Signed. reflexivity.
  Qed.

  Lemma aligned_worth m n x y : is_worth m x -> is_worth n y -> let (a, b) := aligned m n in
    length a = length b /\ num c a = x - Z.min (low m) (low n) /\ num c b = y - Z.min (low m) (low n).
  Proof.
    intros M N. unfold aligned. set (least := Z.min _ _). pose proof (width_suffices (Z.max (high m) (high n) - least)). set (w := width_for _) in *.
    pose proof (spells_above _ _ least w M) as A. pose proof (spells_above _ _ least w N) as B. apply worth_bounds in M, N.
    split; [destruct A, B; congruence|split; apply (spells_within _ w); auto; lia].
  Qed.

  Lemma chosen_worth s m n x y : is_worth m x -> is_worth n y -> is_worth (chosen s m n) (if ev c s then x else y).
  Proof.
    intros M N. unfold chosen. destruct (same_wire s on) eqn:On; [apply same_wire_eq in On as ->; auto|].
    destruct (same_wire s off) eqn:Off; [apply same_wire_eq in Off as ->; auto|]. pose proof (aligned_worth _ _ _ _ M N) as A. destruct aligned as [a b], A as (L & ? & ?).
    apply worth_bounds in M, N. unfold is_worth. cbn [low high wires]. rewrite (proj2 (num_picked s _ _ L)). destruct (ev c s); lia.
  Qed.

  Lemma ev_equal_integers m n x y : is_worth m x -> is_worth n y -> ev c (equal_integers m n) = (x =? y).
  Proof.
    intros M N. pose proof (aligned_worth _ _ _ _ M N) as A. apply worth_bounds in M, N. unfold equal_integers.
    destruct orb eqn:Apart; [simpl; lia|]. destruct aligned, A as (L & ? & ?). rewrite ev_equal by auto. lia.
  Qed.

  Lemma ev_less_integer m n x y : is_worth m x -> is_worth n y -> ev c (less_integer m n) = (x <? y).
  Proof.
    intros M N. pose proof (aligned_worth _ _ _ _ M N) as A. apply worth_bounds in M, N. unfold less_integer.
    destruct (high m <? _) eqn:Below; [simpl; lia|]. destruct Z.leb eqn:Above; [simpl; lia|]. destruct aligned, A as (L & ? & ?).
    unfold less. rewrite ev_less_from by auto. simpl Z.b2z. lia.
  Qed.

  Lemma spells_exactly (s : bool) ws w z : spells c ws w z -> (if s then - power w <= 2 * z < power w else 0 <= z < power w) -> integer s (read c ws) = z.
  Proof.
    intros (<- & k & E) Range. destruct (spells_integer c s ws) as (_ & j & F), (integer_range c s ws) as [Own _].
    revert E F Own Range. generalize (integer s (read c ws)) (num c ws) (power (length ws)). clear. intros. assert (k = j); [destruct s|subst]; nia.
  Qed.

  Lemma divided_worth q m n x y : is_worth m x -> is_worth n y -> y <> 0 -> is_worth (divided q m n) (if q then Z.quot x y else Z.rem x y).
  Proof.
    intros M N Nonzero. pose proof (worth_bounds _ _ M) as X. pose proof (worth_bounds _ _ N) as Y.
    destruct (division_bounds _ _ _ _ _ _ X Y Nonzero) as (Any & Positive & Rest). unfold divided.
    set (largest := Z.max (Z.abs (low m)) _) in *. set (largest_divisor := Z.max (Z.abs (low n)) _) in *.
    set (s := _ || _). set (most := Z.max largest largest_divisor). set (w := if s then _ else _).
    assert (Fits : forall ws z, spells c ws w z -> - most <= z <= most -> (s = false -> 0 <= z) -> integer s (read c ws) = z).
    { intros ws z Spells ? Sign. apply (spells_exactly _ _ _ _ Spells). pose proof (width_suffices most) as Room. subst w. clearbody most s. clear - H Sign Room.
      destruct s; rewrite ?power_S; lia. }
    assert (Signs : s = false -> 0 <= x /\ 0 < y) by (subst s; clear - X Y Nonzero; lia).
    pose proof (spells_above _ _ 0 w M) as A. pose proof (spells_above _ _ 0 w N) as B. rewrite Z.sub_0_r in A, B.
    destruct (spells_divided s (above m 0 w) (above n 0 w)) as [Quotient Remainder]; [destruct A, B; congruence|].
    rewrite (proj1 A), (Fits _ _ A), (Fits _ _ B), (proj2 (Z.eqb_neq _ _) Nonzero) in Quotient, Remainder by (subst most largest largest_divisor; clear - X Y Signs; lia).
    apply Fits in Quotient; [|subst most; clear - Any; lia|intros []%Signs; apply Z.quot_pos; auto].
    apply Fits in Remainder; [|subst most largest_divisor; clear - Rest; lia|intros []%Signs; apply Z.rem_nonneg; auto].
    destruct q; [destruct (Z.ltb_spec (low n) 0)|]; apply ranging_worth; auto; intros v; rewrite Z.sub_0_r, <- ?Quotient, <- ?Remainder; apply spells_resized.
  Qed.

  Lemma product_bounds a b u v x y : a <= x <= b -> u <= y <= v ->
    Z.min (Z.min (a * u) (a * v)) (Z.min (b * u) (b * v)) <= x * y <= Z.max (Z.max (a * u) (a * v)) (Z.max (b * u) (b * v)).
  Proof.
    clear. assert (Between : forall k u v y, u <= y <= v -> Z.min (k * u) (k * v) <= k * y <= Z.max (k * u) (k * v)) by (intros; destruct (Z.le_gt_cases 0 k); nia).
    intros X Y. apply (Between y) in X. rewrite !(Z.mul_comm y) in X. pose proof (Between a _ _ _ Y) as A. pose proof (Between b _ _ _ Y) as B. clear - X A B.
    revert X A B. generalize (a * u) (a * v) (b * u) (b * v) (a * y) (b * y) (x * y). lia.
  Qed.

  Lemma integers_blasted o m n x y : is_worth m x -> is_worth n y -> is_worth (blast_integers o m n) (integer_meaning o x y).
  Proof.
    intros M N. pose proof (worth_bounds _ _ M) as X. pose proof (worth_bounds _ _ N) as Y.
    assert (Divisor : is_worth (nonzero n) (if y =? 0 then 1 else y)).
    { rewrite <- (ev_equal_integers _ _ _ _ N (exactly_worth 0)). apply chosen_worth; auto using exactly_worth. }
    destruct o; cbn [blast_integers integer_meaning].
    - apply ranging_worth; [intros w|lia]. apply (spells_also c 0 _ _ (x - low m + (y - low n))); [apply spells_plus; apply spells_wires; auto|lia].
    - apply ranging_worth; [intros w|lia]. apply (spells_also c 0 _ _ (x - low m - (y - low n))); [apply spells_minus; apply spells_wires; auto|lia].
    - apply ranging_worth; [intros w|apply product_bounds; auto]. apply (spells_also c 0 _ _ ((x - 0) * (y - 0))); [apply spells_times; apply spells_above; auto|lia].
    - apply (divided_worth true); auto. destruct (Z.eqb_spec y 0); easy.
    - apply (divided_worth false); auto. destruct (Z.eqb_spec y 0); easy.
  Qed.

  Lemma ev_between least most n z : is_worth n z -> ev c (between least most n) = is_between least most (Numeral z).
  Proof.
    intros N. unfold between, is_between. destruct (Z.eqb_spec least most); [rewrite (ev_equal_integers _ _ _ _ N (exactly_worth _)); lia|].
    rewrite ev_and, !ev_inv, (ev_less_integer _ _ _ _ N (exactly_worth _)), (ev_less_integer _ _ _ _ (exactly_worth _) N). lia.
  Qed.
End Integers.
