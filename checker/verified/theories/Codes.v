(** * Values of enumerations, as [formats/src/smv/circuits.rs] compares, selects and converts them *)

From Cpdl Require Import Basics Systems Btor Wires Bits Arithmetic Selection Smv Integers Guards.
Local Open Scope Z_scope.

(** The constant at the position that the bits spell. A value is a list of these, each under a guard. *)
Record code := { constants : list scalar; code_bits : word }.
Definition codes := list (wire * code).

Lemma same_scalar_spec s t : reflect (s = t) (same_scalar s t).
Proof. destruct s as [x|x], t as [y|y]; simpl; try destruct (Z.eqb_spec x y); try destruct (Pos.eqb_spec x y); constructor; congruence. Qed.

Definition same_constants : list scalar -> list scalar -> bool := list_eqb same_scalar.

Lemma constants_detects : detects same_constants.
Proof. apply list_detects. intros s t. destruct (same_scalar_spec s t); easy. Qed.

Fixpoint numbered (from : Z) (all : list scalar) : list (Z * scalar) :=
  match all with [] => [] | s :: all => (from, s) :: numbered (Z.succ from) all end.

Fixpoint position (from : Z) (all : list scalar) (s : scalar) : option Z :=
  match all with [] => None | t :: all => if same_scalar s t then Some from else position (Z.succ from) all s end.

Definition is_at (all : list scalar) (p : Z) (s : scalar) : Prop := 0 <= p < Z.of_nat (length all) /\ nth (Z.to_nat p) all (Numeral 0) = s.

Lemma is_at_cons t all p s : is_at (t :: all) p s <-> p = 0 /\ t = s \/ is_at all (p - 1) s.
Proof.
  unfold is_at. cbn [length]. destruct (Z.to_nat p) as [|k] eqn:K; [|replace (Z.to_nat (p - 1)) with k by lia]; cbn [nth]; intuition lia.
Qed.

Lemma in_numbered all p s : In (p, s) (numbered 0 all) <-> is_at all p s.
Proof.
  rewrite <- (Z.sub_0_r p) at 2. generalize 0. induction all as [|t all IH]; intros from; [unfold is_at; simpl; lia|].
  cbn [numbered In]. rewrite is_at_cons, IH, pair_equal_spec, Z.sub_succ_r. unfold Z.pred. intuition lia.
Qed.

Lemma position_spec all s : match position 0 all s with Some p => is_at all p s | None => ~ In s all end.
Proof.
  enough (H : forall from, match position from all s with Some p => is_at all (p - from) s | None => ~ In s all end)
    by (specialize (H 0); destruct position; rewrite ?Z.sub_0_r in H; auto).
  induction all as [|t all IH]; intros from; cbn [position]; auto. destruct (same_scalar_spec s t); [apply is_at_cons; left; split; [lia|auto]|].
  specialize (IH (Z.succ from)). destruct position; [|simpl; intuition]. apply is_at_cons. right. rewrite Z.sub_succ_r in IH. exact IH.
Qed.

Lemma is_at_in all p s : is_at all p s -> In s all.
Proof. intros [? <-]. apply nth_In. lia. Qed.

Lemma is_at_same all p q s t : NoDup all -> is_at all p s -> is_at all q t -> (p = q <-> s = t).
Proof. intros Distinct [? <-] [? <-]. split; [intros ->; auto|]. intros ?%(proj1 (NoDup_nth _ _) Distinct); lia. Qed.

Fixpoint numerals (from : Z) (count : nat) : list scalar := match count with O => [] | S count => Numeral from :: numerals (Z.succ from) count end.

Lemma numerals_spec count : forall from, length (numerals from count) = count /\ NoDup (numerals from count) /\
  forall p s, is_at (numerals from count) p s <-> 0 <= p < Z.of_nat count /\ s = Numeral (from + p).
Proof.
  induction count as [|count IH]; intros from; [unfold is_at; simpl; repeat apply conj; [auto|constructor|lia]|].
  destruct (IH (Z.succ from)) as (L & Distinct & At). cbn [numerals length]. repeat apply conj; auto.
  - constructor; auto. intros (i & ? & Nth)%(In_nth _ _ (Numeral 0)). destruct (proj1 (At (Z.of_nat i) (Numeral from))) as [_ [=]]; [split; [|rewrite Nat2Z.id; auto]|]; lia.
  - intros p s. rewrite is_at_cons, At. replace (Z.succ from + (p - 1)) with (from + p) by lia. destruct (Z.eq_dec p 0) as [->|]; rewrite ?Z.add_0_r; intuition (auto; try lia).
Qed.

Section Codes.
  Context {AND : Conjoiner}.

  Definition spells_position (ws : word) (p : Z) : wire := every (rev' (zip agree ws (constant (length ws) p))).

  Definition own_cases (k : code) : list (wire * scalar) := map (fun '(p, s) => (spells_position (code_bits k) p, s)) (numbered 0 (constants k)).
  Definition all_cases : codes -> list (wire * scalar) := nested own_cases.

  Definition passes (test : scalar -> wire) (k : code) : wire :=
    some (map (fun '(p, s) => let t := test s in if same_wire t off then off else AND t (spells_position (code_bits k) p)) (numbered 0 (constants k))).

  Definition is_constant (k : code) (s : scalar) : wire :=
    match position 0 (constants k) s with Some p => equal (code_bits k) (constant (length (code_bits k)) p) | None => off end.

  Definition shape (k : code) : list scalar * nat := (constants k, length (code_bits k)).
  Definition same_shape := pair_eqb same_constants Nat.eqb.

  Lemma shape_detects : detects same_shape.
  Proof. apply pair_detects; [apply constants_detects|]. intros m n. apply Nat.eqb_eq. Qed.

  Definition equal_code (j k : code) : wire :=
    if same_shape (shape j) (shape k) then equal (code_bits j) (code_bits k)
    else if Nat.ltb (length (constants j)) (length (constants k)) then passes (is_constant k) j else passes (is_constant j) k.

  Definition equal_codes (a b : codes) : wire := some (map (fun '((g, j), (h, k)) => AND (AND (equal_code j k) g) h) (list_prod a b)).

  Definition is_numeral (n : wired) (s : scalar) : wire := match s with Numeral z => equal_integers n (exactly z) | Symbolic _ => off end.

  Definition select_codes (all : codes) : codes :=
    map (fun '((own, w), members) =>
           (any_guard members,
            {| constants := own; code_bits := match members with [(_, k)] => code_bits k | _ => select_word w (mapped code_bits (rev' members)) end |}))
      (grouped same_shape (fun e => shape (snd e)) all).

  Definition code_of_integer (n : wired) : option codes :=
    require high n - low n <? power (length (wires n));
    Some [(on, {| constants := numerals (low n) (Z.to_nat (high n - low n + 1)); code_bits := wires n |})].

  Definition position_or_first (all : list scalar) (s : scalar) : Z := match position 0 all s with Some p => p | None => 0 end.

  (** The bits of a value in an enumeration. *)
  Definition fit_codes (all : list scalar) (w : nat) (a : codes) : word :=
    select_word w (nested (fun k => if same_constants (constants k) all then [(on, code_bits k)]
                                    else mapped (fun s => constant w (position_or_first all s)) (own_cases k)) a).

  Definition fit_integer (all : list scalar) (w : nat) (n : wired) : word := select_word w (map (fun '(p, s) => (is_numeral n s, constant w p)) (numbered 0 all)).

  Context {c} {Sound : Conjoins AND c}.
  Notation ev := (ev c).
  Notation picks := (picks (c := c)).
  Notation is_worth := (is_worth (c := c)).

  Definition is_code (s : scalar) (k : code) : Prop :=
    NoDup (constants k) /\ Z.of_nat (length (constants k)) <= power (length (code_bits k)) /\ is_at (constants k) (num c (code_bits k)) s.

  Lemma num_constant w p : 0 <= p < power w -> num c (constant w p) = p.
  Proof. apply spells_within, spells_constant. Qed.

  Lemma ev_is_position s k p t : is_code s k -> is_at (constants k) p t -> ev (equal (code_bits k) (constant (length (code_bits k)) p)) = same_scalar s t.
  Proof.
    intros (Distinct & ? & Own) At. pose proof (is_at_same _ _ _ _ _ Distinct Own At). destruct At.
    rewrite ev_equal, num_constant by (lia || symmetry; apply (spells_constant c)). destruct (same_scalar_spec s t); [apply Z.eqb_eq|apply Z.eqb_neq]; tauto.
  Qed.

  Lemma ev_spells_position s k p t : is_code s k -> is_at (constants k) p t -> ev (spells_position (code_bits k) p) = same_scalar s t.
  Proof.
    intros Code At. rewrite <- (ev_is_position _ _ _ _ Code At). unfold spells_position, equal, rev'. rewrite !ev_every, <- rev_alt.
    apply eq_iff_eq_true. rewrite !forallb_forall. setoid_rewrite <- in_rev. reflexivity.
  Qed.

  Lemma same_scalar_refl s : same_scalar s s = true.
  Proof. destruct (same_scalar_spec s s); easy. Qed.

  Lemma same_scalar_sym s t : same_scalar s t = same_scalar t s.
  Proof. destruct (same_scalar_spec s t), (same_scalar_spec t s); congruence. Qed.

  Lemma own_cases_pick s k : is_code s k -> picks (own_cases k) (eq s).
  Proof.
    intros Code. pose proof (proj2 (proj2 Code)) as Own. split.
    - exists s, (spells_position (code_bits k) (num c (code_bits k))). rewrite (ev_spells_position _ _ _ _ Code Own), same_scalar_refl. split; auto.
      apply in_map_iff. eexists (_, _). rewrite in_numbered. eauto.
    - intros t (g & ([p ?] & [= <- ->] & At%in_numbered)%in_map_iff & On). rewrite (ev_spells_position _ _ _ _ Code At) in On. destruct (same_scalar_spec s t); easy.
  Qed.

  Lemma all_cases_pick s a : picks a (is_code s) -> picks (all_cases a) (eq s).
  Proof. intros Picks. apply (picks_nested _ _ _ _ Picks), own_cases_pick. Qed.

  Lemma ev_passes test s k : is_code s k -> ev (passes test k) = ev (test s).
  Proof.
    intros Code. rewrite <- (ev_tested test _ _ (ev (test s)) (own_cases_pick _ _ Code)) by (intros ? <-; auto). unfold passes, tested, own_cases.
    rewrite !ev_some. induction (numbered _ _) as [|[p t] l IH]; auto. cbn [map existsb]. f_equal; auto.
    destruct same_wire eqn:E; auto. apply same_wire_eq in E as ->. rewrite ev_and. reflexivity.
  Qed.

  Lemma ev_is_constant s k t : is_code s k -> ev (is_constant k t) = same_scalar s t.
  Proof.
    intros Code. unfold is_constant. pose proof (position_spec (constants k) t) as At. destruct position; [apply ev_is_position; auto|].
    destruct (same_scalar_spec s t) as [<-|]; auto. destruct At. eapply is_at_in, Code.
  Qed.

  Lemma ev_equal_code s t j k : is_code s j -> is_code t k -> ev (equal_code j k) = same_scalar s t.
  Proof.
    intros J K. unfold equal_code. destruct same_shape eqn:Same; [|destruct Nat.ltb].
    - apply shape_detects in Same as [= E L]. destruct J as (Distinct & _ & J), K as (_ & _ & K). rewrite <- E in K. pose proof (is_at_same _ _ _ _ _ Distinct J K).
      rewrite ev_equal by auto. destruct (same_scalar_spec s t); [apply Z.eqb_eq|apply Z.eqb_neq]; tauto.
    - rewrite (ev_passes _ _ _ J), (ev_is_constant _ _ _ K). apply same_scalar_sym.
    - rewrite (ev_passes _ _ _ K). apply ev_is_constant, J.
  Qed.

  Lemma ev_equal_codes s t a b : picks a (is_code s) -> picks b (is_code t) -> ev (equal_codes a b) = same_scalar s t.
  Proof.
    intros [[j J] A] [[k K] B]. apply eq_iff_eq_true. unfold equal_codes. rewrite some_mapped. split.
    - intros ([[g j'] [h k']] & []%in_prod_iff & All). rewrite !ev_and in All. succeed. rewrite <- (ev_equal_code s t j' k'); [auto|apply A|apply B]; eexists; eauto.
    - intros Same. pose proof (ev_equal_code _ _ _ _ (A _ J) (B _ K)) as E. destruct J as (g & ? & G), K as (h & ? & ?). exists ((g, j), (h, k)).
      rewrite !ev_and, E, Same, G. auto using in_prod.
  Qed.

  Lemma ev_is_numeral n z s : is_worth n z -> ev (is_numeral n s) = same_scalar s (Numeral z).
  Proof. intros N. destruct s; auto. cbn [is_numeral same_scalar]. rewrite (ev_equal_integers _ _ _ _ N (exactly_worth _)). apply Z.eqb_sym. Qed.

  Lemma selected_codes s all : picks all (is_code s) -> picks (select_codes all) (is_code s).
  Proof.
    intros [[k Taken] All]. pose proof (fun key k => taken_grouped (c := c) same_shape shape all key k shape_detects) as Groups. split.
    - destruct (proj2 (Groups (shape k) k)) as (members & ? & ?); auto. do 2 eexists. split; [apply in_map_iff; exists (shape k, members); split; [reflexivity|auto]|].
      apply ev_any_guard. eauto.
    - clear k Taken. intros ? (? & ([[own w] members] & [= <- <-] & Has)%in_map_iff & [k Taken]%ev_any_guard).
      assert (Members : forall j, is_taken (c := c) members j -> is_code s j /\ shape j = (own, w)) by (intros j ?; destruct (proj1 (Groups (own, w) j)); eauto).
      destruct (Members _ Taken) as [Code [= <- <-]].
      assert (Merged : is_code s {| constants := constants k; code_bits := select_word (length (code_bits k)) (mapped code_bits (rev' members)) |}).
      { assert (Spells : spells c (select_word (length (code_bits k)) (mapped code_bits (rev' members))) (length (code_bits k)) (num c (code_bits k))).
        { apply picked_word, (picks_mapped _ _ (is_taken (c := c) members)).
          - unfold picks, is_taken, rev'. rewrite <- rev_alt. setoid_rewrite <- in_rev. eauto.
          - intros j [(Distinct & _ & At) [= E _]]%Members. rewrite E in *. apply (is_at_same _ _ _ s s Distinct At); auto. apply Code. }
        unfold is_code. cbn [constants code_bits]. rewrite (proj1 Spells), (spells_within _ _ _ Spells); auto using num_range. }
      destruct members as [|[g j] []]; auto. destruct Taken as (? & [[= _ ->]|[]] & _). exact Code.
  Qed.

  Lemma integer_coded n z a : is_worth n z -> code_of_integer n = Some a -> picks a (is_code (Numeral z)).
  Proof.
    unfold code_of_integer. intros N. destruct Z.ltb eqn:Room; intros [= <-]. apply picks_one. pose proof (worth_bounds _ _ N). destruct N as [E _].
    destruct (numerals_spec (Z.to_nat (high n - low n + 1)) (low n)) as (L & ? & At). unfold is_code. cbn [constants code_bits]. rewrite L, At, <- E. repeat split; auto; lia.
  Qed.

  Lemma position_or_first_at all s : all <> [] -> is_at all (position_or_first all s) (if existsb (same_scalar s) all then s else hd s all).
  Proof.
    intros Has. unfold position_or_first. pose proof (position_spec all s) as At. destruct position.
    - rewrite (proj2 (existsb_exists _ _)); eauto using is_at_in, same_scalar_refl.
    - destruct existsb eqn:E; [apply existsb_exists in E as (t & ? & ?); destruct (same_scalar_spec s t); subst; easy|]. destruct all; [easy|]. apply is_at_cons. auto.
  Qed.

  Section Fitted.
    Variables (all : list scalar) (w : nat).
    Hypotheses (Distinct : NoDup all) (Has : all <> []) (Room : Z.of_nat (length all) <= power w).

    Lemma position_found p s : is_at all p s -> position_or_first all s = p.
    Proof. intros At. unfold position_or_first. pose proof (position_spec all s) as Own. destruct position; [apply (is_at_same all _ _ s s); auto|destruct Own; eauto using is_at_in]. Qed.

    Lemma codes_fitted s a : picks a (is_code s) -> spells c (fit_codes all w a) w (position_or_first all s).
    Proof.
      intros Picks. apply picked_word, (picks_nested _ _ _ _ Picks). intros k Code. destruct same_constants eqn:E.
      - apply constants_detects in E. apply picks_one. symmetry. apply position_found. rewrite <- E. apply Code.
      - apply (picks_mapped _ _ _ _ (own_cases_pick _ _ Code)). intros ? <-. apply num_constant. destruct (position_or_first_at all s Has). lia.
    Qed.

    Lemma integer_fitted n z : is_worth n z -> spells c (fit_integer all w n) w (position_or_first all (Numeral z)).
    Proof.
      intros N. apply selected_word.
      - intros ? (? & ([p s] & [= <- <-] & At%in_numbered)%in_map_iff & On). rewrite (ev_is_numeral _ _ _ N) in On. destruct (same_scalar_spec s (Numeral z)) as [->|]; [|easy].
        rewrite (position_found _ _ At). apply num_constant. destruct At. lia.
      - unfold position_or_first. pose proof (position_spec all (Numeral z)) as At. destruct position as [p|]; auto. left. exists (constant w p), (is_numeral n (Numeral z)).
        rewrite (ev_is_numeral _ _ _ N), same_scalar_refl. split; auto. apply in_map_iff. exists (p, Numeral z). rewrite in_numbered. auto.
    Qed.
  End Fitted.
End Codes.
