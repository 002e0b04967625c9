(** * The circuit of each operator of a flat model, as [formats/src/smv/gates.rs] chooses it *)

From Cpdl Require Import Basics Map Systems Btor Wires Bits Arithmetic Selection Blast Smv Integers Guards Codes.
Local Open Scope Z_scope.

(** How wires stand for a value. Guards stand for the position of the one that is true. *)
Inductive form := InWord (ws : word) | InInteger (n : wired) | InCodes (a : codes) | InGuards (guards : list wire).

Definition same_word : word -> word -> bool := list_eqb same_wire.

Definition same_form (f g : form) : bool :=
  match f, g with
  | InWord a, InWord b | InGuards a, InGuards b => same_word a b
  | InInteger m, InInteger n => (low m =? low n) && (high m =? high n) && same_word (wires m) (wires n)
  | InCodes a, InCodes b => list_eqb (pair_eqb same_wire (fun j k => same_constants (constants j) (constants k) && same_word (code_bits j) (code_bits k))) a b
  | _, _ => false
  end.

Lemma form_detects : detects same_form.
Proof.
  pose proof (list_detects _ same_wire_eq) as Word. intros [a|[]|a|a] [b|[]|b|b]; cbn; intros E; try discriminate; f_equal; auto.
  - succeed. f_equal; auto; lia.
  - revert E. apply list_detects, pair_detects; [exact same_wire_eq|]. intros [] []; cbn; intros; succeed. f_equal; auto using constants_detects.
Qed.

Definition type_width (t : var_type) : nat := match t with Words w => w | _ => width_for (last_code t) end.

Definition scalar_key (s : scalar) : positive :=
  match s with Symbolic n => n~0 | Numeral Z0 => 1 | Numeral (Zpos n) => n~0~1 | Numeral (Zneg n) => n~1~1 end.

Definition is_type (t : var_type) : bool :=
  match t with Words _ => true | Range least most => least <=? most | Enumeration [] => false | Enumeration all => given _ <- distinct (map scalar_key all) Empty; true end.

(** The value of a type whose code these wires spell. *)
Definition typed (t : var_type) (ws : word) : form :=
  match t with
  | Words _ => InWord ws
  | Range least most => InInteger {| low := least; high := most; wires := ws |}
  | Enumeration all => InCodes [(on, {| constants := all; code_bits := ws |})]
  end.

Definition code_in (t : var_type) (f : form) : option word :=
  do ws <- match f with InWord ws | InInteger {| wires := ws |} | InCodes [(_, {| code_bits := ws |})] => Some ws | _ => None end;
  require same_form f (typed t ws) && Nat.eqb (length ws) (type_width t); Some ws.

Lemma code_in_spec t f ws : code_in t f = Some ws -> f = typed t ws /\ length ws = type_width t.
Proof.
  unfold code_in. destruct (match f with InWord _ => _ | _ => _ end); [|discriminate]. destruct andb eqn:E; intros [= <-].
  apply andb_prop in E as [?%form_detects ?%Nat.eqb_eq]. auto.
Qed.

Lemma type_room t : last_code t < power (type_width t).
Proof. destruct t; try apply width_suffices. unfold power. simpl. lia. Qed.

Lemma enumeration_spec all : is_type (Enumeration all) = true -> NoDup all /\ all <> [] /\ Z.of_nat (length all) <= power (type_width (Enumeration all)).
Proof.
  intros Ok. pose proof (type_room (Enumeration all)) as Room. cbn [last_code] in Room. split; [|split; [intros ->; discriminate|lia]].
  destruct all; [constructor|]. cbn [is_type] in Ok. destruct distinct eqn:E; [|discriminate]. apply distinct_spec in E as [?%NoDup_map_inv _]. auto.
Qed.

Lemma value_at_injective t p q : is_type t = true -> 0 <= p <= last_code t -> 0 <= q <= last_code t -> value_at t p = value_at t q -> p = q.
Proof.
  destruct t; cbn [value_at last_code]; intros Ok ? ? [= E]; try lia. apply enumeration_spec in Ok as [Distinct _]. apply (proj1 (NoDup_nth _ _) Distinct) in E; lia.
Qed.

Section Expressions.
  Context {AND : Conjoiner}.

  Definition is_in_type (t : var_type) (ws : word) : wire :=
    match t with Words _ => on | _ => inv (less_from off (constant (length ws) (last_code t)) ws) end.

  Definition as_word (w : nat) (f : form) : option word := match f with InWord ws => require Nat.eqb (length ws) w; Some ws | _ => None end.
  Definition as_bit (f : form) : option wire := match f with InWord [w] => Some w | _ => None end.
  Definition as_integer (f : form) : option wired := match f with InInteger n => Some n | _ => None end.
  Definition as_codes (f : form) : option codes := match f with InCodes a => Some a | InInteger n => code_of_integer n | _ => None end.
  Definition as_guards (f : form) : option (list wire) := match f with InGuards guards => Some guards | _ => None end.

  Definition is_shift (o : binary) : bool := match o with BShiftLeft | BShiftRight _ => true | _ => false end.

  Definition select (guards : list wire) (branches : list form) : option form :=
    require Nat.eqb (length guards) (length branches);
    match branches, traverse as_integer branches with
    | InWord first :: _, _ => do all <- traverse (as_word (length first)) branches; Some (InWord (select_word (length first) (combine guards all)))
    | _, Some all => Some (InInteger (select_integer (combine guards all)))
    | _, None => do all <- traverse as_codes branches; Some (InCodes (select_codes (nested (fun a => a) (combine guards all))))
    end.

  Definition either (s : wire) (f g : form) : option form :=
    match f, g with
    | InWord a, InWord b => require same_length a b; Some (InWord (pick_word s a b))
    | InInteger m, InInteger n => Some (InInteger (chosen s m n))
    | InCodes [(_, j)], InCodes [(_, k)] =>
        require same_shape (shape j) (shape k); Some (InCodes [(on, {| constants := constants j; code_bits := pick_word s (code_bits j) (code_bits k) |})])
    | _, _ => None
    end.

  Definition fitted (t : var_type) (f : form) : option word :=
    let w := type_width t in
    match t, f with
    | Range least most, InInteger n => Some (select_word w [(between least most n, above n least w)])
    | Enumeration all, InInteger n => Some (fit_integer all w n)
    | Enumeration all, InCodes a => Some (fit_codes all w a)
    | _, _ => None
    end.

  Definition decoded_in (t : var_type) (ws : word) : option word :=
    require Nat.eqb (length ws) (type_width t);
    if ws then Some [] else require power (length ws) <=? 2 * last_code t; Some (removelast ws ++ [AND (sign ws) (is_in_type t ws)]).

  Definition indexed (least most from : Z) (count : nat) (n : wired) : option (list wire) :=
    require (from =? Z.max least (low n)) && (Z.of_nat count =? Z.max 0 (Z.min most (high n) - from + 1));
    let is_outside := inv (between least most n) in Some (matching n from count ++ if same_wire is_outside off then [] else [is_outside]).

  Definition has_only_numerals (a : codes) : bool := forallb (fun e => forallb (fun s => match s with Numeral _ => true | _ => false end) (constants (snd e))) a.

  (** Fails where the types do not fit. *)
  Definition circuit (o : flat_operator) (operands : list form) : option form :=
    let word ws := Some (InWord ws) in let bit w := Some (InWord [w]) in
    match o, operands with
    | OpWord w z, [] => word (constant w z)
    | OpScalar (Numeral z), [] => Some (InInteger (exactly z))
    | OpScalar s, [] => Some (InCodes [(on, {| constants := [s]; code_bits := [] |})])
    | OpUnary o, [InWord a] => word (blast_unary o a)
    | OpBinary o, [InWord a; InWord b] => require is_shift o || (if a then false else same_length a b); word (blast_binary o a b)
    | OpResize s w, [InWord a] => word (resized s w a)
    | OpSlice lowest w, [InWord a] => word (padded w (skipn lowest a) off)
    | OpConcat, [InWord a; InWord b] => word (b ++ a)
    | OpOfWord s, [InWord a] => Some (InInteger (of_word s a))
    | OpAsWord w, [InInteger n] => word (above n 0 w)
    | OpAsNumber, [InCodes a] =>
        require has_only_numerals a; Some (InInteger (select_integer (mapped (fun s => exactly match s with Numeral z => z | _ => 0 end) (all_cases a))))
    | OpInteger o, [InInteger m; InInteger n] => Some (InInteger (blast_integers o m n))
    | OpEqual, [InInteger m; InInteger n] => bit (equal_integers m n)
    | OpEqual, [InCodes a; InInteger n] => bit (tested (passes (is_numeral n)) a)
    | OpEqual, [InCodes a; InCodes b] => bit (equal_codes a b)
    | OpLess, [InInteger m; InInteger n] => bit (less_integer m n)
    | OpBetween least most, [InInteger n] => bit (between least most n)
    | OpBetween least most, [InCodes a] => bit (tested (fun s => Known (Constant (is_between least most s))) (all_cases a))
    | OpBetween least most, [InGuards guards] => require (least =? most) && (0 <=? least); bit (nth (Z.to_nat least) guards off)
    | OpFit t, [f] => require is_type t; option_map (typed t) (fitted t f)
    | OpDecode t, [InWord ws] => require is_type t; option_map (typed t) (decoded_in t ws)
    | OpIf, [InWord [s]; f; g] => either s f g
    | OpFirst, conditions => do all <- traverse as_bit conditions; Some (InGuards (firsts on all))
    | OpIndex least most from count, [InInteger n] => option_map InGuards (indexed least most from count n)
    | OpNest sizes, InGuards outer :: inner =>
        do all <- traverse as_guards inner; require list_eqb Nat.eqb (map (@length _) all) sizes && Nat.eqb (length outer) (length inner); Some (InGuards (nest outer all))
    | OpSelect, InGuards guards :: branches => select guards branches
    | _, _ => None
    end.

  Context {c} {Sound : Conjoins AND c}.
  Notation picks := (picks (c := c)).

  Inductive denotes : form -> datum -> Prop :=
  | DWord ws v : read c ws = v -> denotes (InWord ws) (AWord v)
  | DInteger n z : is_worth (c := c) n z -> denotes (InInteger n) (ANumber z)
  | DCodes a s : picks a (is_code (c := c) s) -> denotes (InCodes a) (AScalar s)
  | DGuards guards k z : hot (c := c) guards k -> Z.of_nat k = z -> denotes (InGuards guards) (ANumber z).

  Lemma denotes_one f d e : denotes f d -> denotes f e -> d = e.
  Proof.
    destruct 1 as [? ? ?|? ? []|? ? [[k Taken] All]|? k ? Hot]; inversion 1 as [|? ? []|? ? [_ Other]|? j ? Other]; subst; auto.
    - destruct (All _ Taken) as (_ & _ & _ & <-), (Other _ Taken) as (_ & _ & _ & <-). reflexivity.
    - apply (hot_nth _ _ k) in Hot, Other. rewrite Hot, Nat.eqb_refl in Other. symmetry in Other. apply Nat.eqb_eq in Other as ->. reflexivity.
  Qed.

  Lemma typed_denotes t ws d : is_type t = true -> length ws = type_width t -> denotes (typed t ws) d <-> num c ws <= last_code t /\ d = value_at t (num c ws).
  Proof.
    intros Ok L. pose proof (num_range c ws) as Range. destruct t as [w|least most|all]; cbn [typed last_code value_at].
    - cbn [type_width] in L. subst w. unfold power in Range. split; [inversion_clear 1; subst; split; [lia|auto]|intros [_ ->]; constructor; auto].
    - split; [inversion_clear 1 as [|? ? [-> ?]| |]; cbn in *; split; [lia|auto]|intros [? ->]; constructor; split; cbn; lia].
    - apply enumeration_spec in Ok as (? & _ & Room). rewrite <- L in Room.
      split; [inversion_clear 1 as [| |? ? One|]; apply picks_one in One as (_ & _ & ? & <-); cbn in *; split; [lia|auto]|intros [? ->]; constructor; apply picks_one; repeat split; cbn; auto; lia].
  Qed.

  Lemma ev_is_in_type t ws : is_type t = true -> length ws = type_width t -> ev c (is_in_type t ws) = (num c ws <=? last_code t).
  Proof.
    intros Ok L. pose proof (num_range c ws) as Range. pose proof (type_room t). assert (0 <= last_code t) by (destruct t as [w| |[]]; try discriminate; cbn [last_code is_type length] in *; lia).
    rewrite L in Range. destruct t; [unfold power in Range; cbn [type_width is_in_type last_code] in *; change (ev c on) with true; lia|..]; cbn [is_in_type];
      rewrite ev_inv, ev_less_from, num_constant by (rewrite ?L; auto; apply (spells_constant c)); simpl Z.b2z; lia.
  Qed.

  Lemma typed_spelled t ws z : is_type t = true -> spells c ws (type_width t) z -> 0 <= z <= last_code t -> denotes (typed t ws) (value_at t z).
  Proof. intros Ok Spells ?. pose proof (type_room t). apply typed_denotes; [auto|apply Spells|]. rewrite (spells_within _ _ _ Spells) by lia. easy. Qed.

  Lemma traversed_at {A} (as_A : form -> option A) fs ds : Forall2 denotes fs ds -> forall xs, traverse as_A fs = Some xs -> length xs = length fs /\
    forall k x, nth_error xs k = Some x -> exists f d, nth_error ds k = Some d /\ denotes f d /\ as_A f = Some x.
  Proof.
    induction 1 as [|f d fs ds ? _ IH]; simpl; intros xs E; succeed; [split; auto; intros []; discriminate|].
    destruct (IH _ eq_refl). split; [simpl; auto|]. intros [|k]; simpl; auto. intros ? [= <-]. eauto.
  Qed.

  Lemma branch_picked {A} (as_A : form -> option A) guards k fs ds xs : hot (c := c) guards k -> length guards = length fs -> Forall2 denotes fs ds ->
    traverse as_A fs = Some xs -> exists f d x, nth_error ds k = Some d /\ denotes f d /\ as_A f = Some x /\ picks (combine guards xs) (eq x).
  Proof.
    intros Hot ? All [? At]%(traversed_at _ _ _ All). destruct (hot_picks _ _ xs Hot) as (x & (f & d & ? & ? & ?)%At & ?); [congruence|eauto 8].
  Qed.

  Lemma picks_weaken {A} all (x : A) (P : A -> Prop) : picks all (eq x) -> P x -> picks all P.
  Proof. intros [? All] ?. split; auto. intros ? <-%All. auto. Qed.

  Lemma select_correct guards k fs ds r : hot (c := c) guards k -> Forall2 denotes fs ds -> select guards fs = Some r -> exists d, nth_error ds k = Some d /\ denotes r d.
  Proof.
    intros Hot All. unfold select. destruct Nat.eqb eqn:L; [apply Nat.eqb_eq in L|discriminate]. pose proof (fun A as_A xs => @branch_picked A as_A _ _ _ _ xs Hot L All) as Branch.
    assert (Scalars : match traverse as_integer fs with
      | Some all => Some (InInteger (select_integer (combine guards all)))
      | None => do all <- traverse as_codes fs; Some (InCodes (select_codes (nested (fun a => a) (combine guards all))))
      end = Some r -> exists d, nth_error ds k = Some d /\ denotes r d).
    { destruct (traverse as_integer fs) eqn:E; [|clear E; destruct traverse eqn:E]; intros [= <-]; apply Branch in E as (f & d & x & ? & Denotes & As & Picks); exists d; split; auto.
      - destruct Denotes; try discriminate. injection As as <-. constructor. apply picked_integer, (picks_weaken _ _ _ Picks). auto.
      - destruct Denotes; try discriminate; constructor; apply selected_codes, (picks_nested _ _ _ _ Picks); intros ? <-; [eapply integer_coded; eauto|injection As as <-; auto]. }
    destruct fs as [|[first| | |] rest]; auto. destruct (traverse (as_word _) _) eqn:E; intros [= <-]. apply Branch in E as (f & d & x & ? & Denotes & As & Picks).
    exists d. split; auto. destruct Denotes; try discriminate. cbn [as_word] in As. destruct Nat.eqb eqn:W; [|discriminate]. injection As as <-. apply Nat.eqb_eq in W as <-.
    constructor. subst v. rewrite (spells_read _ _ _ _ (spells_itself c ws)). apply spells_read, picked_word, (picks_weaken _ _ _ Picks). auto.
  Qed.

  Lemma either_correct s f g d e r : denotes f d -> denotes g e -> either s f g = Some r -> denotes r (if ev c s then d else e).
  Proof.
    intros [a ? <-|m x M|a u A|] [b ? <-|n y N|b v B|]; cbn [either]; try discriminate; try (destruct a as [|[] []]; discriminate).
    - destruct same_length eqn:L; intros [= <-]. apply Nat.eqb_eq, (picked s), read_same in L. destruct (ev c s); constructor; auto.
    - intros [= <-]. pose proof (chosen_worth s _ _ _ _ M N). destruct (ev c s); constructor; auto.
    - assert (Only : forall (g : wire) (k : code) P, picks [(g, k)] P -> P k) by (intros ? ? P [[? Taken] All]; pose proof (All _ Taken); destruct Taken as (? & [[= _ <-]|[]] & _); auto).
      destruct a as [|[? j] []], b as [|[? k] []]; try discriminate. destruct same_shape eqn:Same; intros [= <-]. apply shape_detects in Same as [= E L].
      apply Only in A, B. destruct (num_picked s _ _ L) as [Length Num]. unfold is_code in *.
      destruct (ev c s); constructor; apply picks_one; unfold is_code; cbn [constants code_bits]; rewrite Length, Num; auto. rewrite E, L. auto.
  Qed.

  Lemma fitted_correct t f d ws : is_type t = true -> denotes f d -> fitted t f = Some ws -> exists e, flat_meaning (OpFit t) [d] = Some e /\ denotes (typed t ws) e.
  Proof.
    intros Ok Denotes. destruct t as [|least most|all]; [discriminate|destruct Denotes as [|n z N| |]; intros [= <-]|].
    - pose proof (ev_between least most _ _ N) as Fits. pose proof (type_room (Range least most)) as Room. cbn [flat_meaning]. set (t := Range least most) in *.
      exists (value_at t (if is_between least most (Numeral z) then z - least else 0)). split; [destruct is_between; cbn; repeat f_equal; lia|].
      apply typed_spelled; auto; [apply selected_word|destruct is_between eqn:E; cbn in E, Ok |- *; lia].
      + intros ? (? & [[= <- <-]|[]] & On). rewrite <- Fits, On. rewrite Fits in On. apply (spells_within _ (type_width t)); [apply spells_above, N|cbn in On, Room |- *; lia].
      + destruct is_between; auto. left. do 2 eexists. simpl. eauto.
    - destruct (enumeration_spec _ Ok) as (Distinct & Has & Room). intros Fitted.
      assert (exists s, d = AScalar s /\ spells c ws (type_width (Enumeration all)) (position_or_first all s)) as (s & -> & Spells).
      { destruct Denotes; try discriminate; injection Fitted as <-; eexists; split; auto using integer_fitted, codes_fitted. }
      eexists. split; [reflexivity|]. destruct (position_or_first_at all s Has) as [? <-]. apply (typed_spelled _ _ _ Ok Spells). cbn [last_code]. lia.
  Qed.

  Lemma decoded_correct t ws r : is_type t = true -> decoded_in t ws = Some r ->
    denotes (typed t r) (value_at t (if num c ws <=? last_code t then num c ws else num c ws - 2 ^ (Z.of_nat (length ws) - 1))).
  Proof.
    intros Ok. unfold decoded_in. destruct Nat.eqb eqn:L; [apply Nat.eqb_eq in L|discriminate]. pose proof (ev_is_in_type _ _ Ok L) as Fits. destruct ws as [|w l] eqn:E.
    { intros [= <-]. apply typed_denotes; auto. rewrite <- Fits. replace (ev c _) with true in * by (destruct t; auto). split; [lia|auto]. }
    rewrite <- E in *. destruct (power _ <=? _) eqn:Half; intros [= <-]. destruct (exists_last (l := ws)) as (rest & top & ->); [congruence|]. clear E.
    unfold sign. rewrite removelast_last, last_last. revert Fits. generalize (is_in_type t (rest ++ [top])). intros fits Fits. rewrite app_length in *.
    apply typed_denotes; [auto|rewrite app_length; auto|]. replace (Z.of_nat _ - 1) with (Z.of_nat (length rest)) by (cbn [length]; lia). fold (power (length rest)).
    rewrite power_add in Half. change (power (length [top])) with 2 in Half. rewrite <- Fits. rewrite !num_app in *. cbn [num] in *. rewrite ev_and. pose proof (num_range c rest).
    destruct (ev c top), (ev c fits); cbn [andb Z.b2z] in *; (split; [|f_equal]); lia.
  Qed.

  Lemma indexed_correct least most from count n z guards : is_worth (c := c) n z -> indexed least most from count n = Some guards ->
    denotes (InGuards guards) (ANumber (if is_between least most (Numeral z) then z - from else Z.of_nat count)).
  Proof.
    intros N. unfold indexed. destruct andb eqn:Ok; intros [= <-]. pose proof (worth_bounds _ _ N). destruct (matching_hot _ _ count N from) as (L & Hot & Cold).
    pose proof (ev_inv c (between least most n)) as Outside. rewrite (ev_between _ _ _ _ N) in Outside. revert Outside. generalize (inv (between least most n)). intros outside Outside.
    destruct is_between eqn:E; cbn [is_between] in E.
    - apply (DGuards _ (Z.to_nat (z - from))); [|lia]. apply hot_before, Hot; [destruct same_wire; repeat constructor; auto|lia].
    - apply (DGuards _ (length (matching n from count) + 0)); [|lia]. apply hot_after; [apply Cold; lia|].
      destruct same_wire eqn:Off; [apply same_wire_eq in Off as ->; discriminate|repeat constructor; auto].
  Qed.

  Lemma is_on_bit w : is_on (AWord (read c [w])) = ev c w.
  Proof. apply is_set_read. Qed.

  Theorem circuit_correct o fs ds r : Forall2 denotes fs ds -> circuit o fs = Some r -> exists d, flat_meaning o ds = Some d /\ denotes r d.
  Proof.
    intros All. assert (Bit : forall w b, ev c w = b -> denotes (InWord [w]) (AWord (one_bit b))) by (intros ? ? <-; constructor; apply read_bit).
    destruct o; cbn [circuit flat_meaning].
    18: { destruct traverse as [all|] eqn:E; intros [= <-]. eexists. split; [reflexivity|]. eapply DGuards; [|reflexivity]. refine (firsts_hot all ds _ on).
          revert all E. induction All as [|f d ? ? Denotes _ IH]; simpl; intros; succeed; constructor; auto.
          destruct Denotes as [[|? []] ? <-| | |]; try discriminate. cbn [as_bit] in *. succeed. symmetry. apply is_on_bit. }
    19: { destruct All as [|? ? fs ds [| | |outer k ? Hot <-] All]; try discriminate. destruct traverse as [all|] eqn:E; [|discriminate]. destruct andb eqn:Ok; intros [= <-].
          apply andb_prop in Ok as [<-%(list_detects _ (fun m n => proj1 (Nat.eqb_eq m n))) L%Nat.eqb_eq]. apply (traversed_at _ _ _ All) in E as [? At].
          destruct (hot_picks _ _ all Hot) as (own & Own & _); [congruence|]. rewrite Nat2Z.id. destruct (At _ _ Own) as (? & ? & -> & [| | |? j ? ? <-] & [= ->]).
          eexists. split; [reflexivity|]. eapply DGuards; [eapply nest_hot; eauto|lia]. }
    19: { destruct All as [|? ? fs ds [| | |guards k ? Hot <-] All]; try discriminate. rewrite Nat2Z.id. eapply select_correct; eauto. }
    15: { destruct All as [|? ? ? ? ? []]; try discriminate. destruct is_type eqn:Ok; [|discriminate]. destruct fitted eqn:E; intros [= <-]. apply (fitted_correct _ _ _ _ Ok H E). }
    16: { destruct All as [|? ? ? ? [[|s []] ? <-| | |] [|? ? ? ? F [|? ? ? ? G []]]]; try discriminate. intros E. eexists. split; [reflexivity|]. rewrite is_on_bit. eapply either_correct; eauto. }
    all: repeat (destruct All as [|? ? ? ? [? ? <-| | |] All]; try discriminate; try (destruct s; discriminate)).
    all: try match goal with |- (require ?b; _) = _ -> _ => destruct b eqn:Fits; [|discriminate] end.
    all: try (intros [= <-]; eexists; split; [reflexivity|]).
    - constructor. apply spells_read, spells_constant.
    - destruct s; intros [= <-]; eexists; (split; [reflexivity|]); constructor; [apply exactly_worth|apply picks_one]. repeat constructor; easy.
    - constructor. apply unary_blasted.
    - constructor. apply orb_prop in Fits as [Shift|Fits]; [destruct o; try discriminate; apply spells_read; [apply spells_shift_left|apply spells_shift_right]|].
      apply binary_blasted; [|apply Nat.eqb_eq]; destruct ws; easy.
    - constructor. apply spells_read, spells_resized.
    - constructor. apply spells_read, spells_bits; [apply padded_length|]. intros. rewrite nth_padded, nth_skipn, Nat.add_comm by auto. symmetry. apply testbit_shiftr.
    - constructor. apply read_app.
    - constructor. apply of_word_worth.
    - constructor. apply spells_read. rewrite <- (Z.sub_0_r z). apply spells_above. auto.
    - intros [= <-]. pose proof (all_cases_pick _ _ H) as Cases. destruct H as [(k & Taken) Codes]. destruct (Codes _ Taken) as (_ & _ & Has%is_at_in), Taken as (g & Entry%(forallb_in Fits) & _).
      apply (forallb_in Entry) in Has. destruct s; [|discriminate]. eexists. split; [reflexivity|]. constructor. apply picked_integer, (picks_mapped _ _ _ _ Cases). intros ? <-. apply exactly_worth.
    - constructor. apply integers_blasted; auto.
    - apply Bit, ev_equal_integers; auto.
    - apply Bit, (ev_tested _ _ _ _ H). intros k Code. rewrite (ev_passes _ _ _ Code). apply ev_is_numeral. auto.
    - apply Bit, ev_equal_codes; auto.
    - apply Bit, ev_less_integer; auto.
    - apply Bit, ev_between. auto.
    - apply Bit, (ev_tested _ _ _ _ (all_cases_pick _ _ H)). intros ? <-. reflexivity.
    - apply Bit. rewrite (hot_nth _ _ _ H). cbn [is_between]. lia.
    - destruct decoded_in eqn:E; intros [= <-]. eexists. split; [reflexivity|]. apply decoded_correct; auto.
    - destruct indexed eqn:E; intros [= <-]. eexists. split; [reflexivity|]. eapply indexed_correct; eauto.
  Qed.
End Expressions.
