(** * Choices among words and integers by guards, as [formats/src/smv/circuits.rs] builds them *)

From Cpdl Require Import Basics Systems Btor Wires Bits Arithmetic Selection Smv Integers.
Local Open Scope Z_scope.

Section Groups.
  Context {K A : Type} (eqb : K -> K -> bool).

  Fixpoint add_to_group (k : K) (a : A) (groups : list (K * list A)) : list (K * list A) :=
    match groups with
    | [] => [(k, [a])]
    | (j, members) :: rest => if eqb j k then (j, a :: members) :: rest else (j, members) :: add_to_group k a rest
    end.

  (** In the order of their first members, which each has last. *)
  Definition grouped (key : A -> K) (all : list A) : list (K * list A) := fold_left (fun groups a => add_to_group (key a) a groups) all [].

  Lemma in_grouped key all : detects eqb -> forall k a, (exists members, In (k, members) (grouped key all) /\ In a members) <-> In a all /\ key a = k.
  Proof.
    intros Detects k a. pose (Has groups := exists members, In (k, members) groups /\ In a members).
    assert (Cons : forall j members rest, Has ((j, members) :: rest) <-> j = k /\ In a members \/ Has rest).
    { unfold Has. simpl. split; [intros (? & [[= <- <-]|] & ?)|intros [[<- ?]|(? & ? & ?)]]; eauto. }
    assert (Nil : ~ Has []) by (intros (? & [] & _)).
    change (Has (grouped key all) <-> In a all /\ key a = k). unfold grouped. rewrite (fold_collects Has (fun b => b = a /\ key b = k)); [split; [intros [|(? & ? & -> & ?)]|intros []]; eauto; tauto|].
    intros old b _. induction old as [|[j members] old IH]; cbn [add_to_group]; [|destruct eqb eqn:E; [apply Detects in E as ->|]]; rewrite !Cons; simpl; tauto.
  Qed.
End Groups.

Section Guards.
  Context {AND : Conjoiner}.

  Definition mapped {A B} (f : A -> B) : list (wire * A) -> list (wire * B) := map (fun '(g, a) => (g, f a)).
  Definition nested {A B} (f : A -> list (wire * B)) : list (wire * A) -> list (wire * B) :=
    flat_map (fun '(g, a) => map (fun '(h, b) => (AND g h, b)) (f a)).
  Definition tested {A} (test : A -> wire) (all : list (wire * A)) : wire := some (map (fun '(g, a) => AND (test a) g) all).
  Definition any_guard {A} (members : list (wire * A)) : wire := some (map fst (rev' members)).

  Definition select_word (w : nat) (all : list (wire * word)) : word :=
    fold_left (fun selected '(ws, members) => let g := any_guard members in zip (fun s b => disj s (AND b g)) selected (padded w ws off))
      (grouped (list_eqb same_wire) snd all) (padded w [] off).

  Definition select_integer (all : list (wire * wired)) : wired :=
    let all := filter (fun e => negb (same_wire (fst e) off)) all in
    let first := snd (hd (off, exactly 0) all) in
    let least := fold_right (fun e => Z.min (low (snd e))) (low first) all in let most := fold_right (fun e => Z.max (high (snd e))) (high first) all in
    let w := width_for (most - least) in {| low := least; high := most; wires := select_word w (mapped (fun n => above n least w) all) |}.

  (** The guards of a [case], of the elements of an array, and of choices within choices. *)
  Fixpoint firsts (is_open : wire) (conditions : list wire) : list wire :=
    match conditions with [] => [is_open] | h :: rest => AND is_open h :: firsts (AND is_open (inv h)) rest end.

  Fixpoint matching (n : wired) (from : Z) (count : nat) : list wire :=
    match count with O => [] | S count => equal_integers n (exactly from) :: matching n (from + 1) count end.

  Definition nest (outer : list wire) (inner : list (list wire)) : list wire := concat (zip (fun g => map (AND g)) outer inner).

  Context {c} {Sound : Conjoins AND c}.
  Notation ev := (ev c).

  Definition is_taken {A} (all : list (wire * A)) (a : A) : Prop := exists g, In (g, a) all /\ ev g = true.

  (** Some guard is true, and whatever has a true guard has the property. *)
  Definition picks {A} (all : list (wire * A)) (P : A -> Prop) : Prop := (exists a, is_taken all a) /\ forall a, is_taken all a -> P a.

  Lemma picks_one {A} (a : A) P : picks [(on, a)] P <-> P a.
  Proof. assert (is_taken [(on, a)] a) by (exists on; simpl; auto). split; [intros []; auto|split; eauto]. intros ? (? & [[= _ <-]|[]] & _). auto. Qed.

  Lemma taken_mapped {A B} (f : A -> B) all b : is_taken (mapped f all) b <-> exists a, is_taken all a /\ f a = b.
  Proof.
    unfold is_taken, mapped. setoid_rewrite in_map_iff.
    split; [intros (g & ([] & [= -> <-] & ?) & ?)|intros (a & (g & ? & ?) & <-); exists g; split; auto; exists (g, a)]; eauto.
  Qed.

  Lemma picks_mapped {A B} (f : A -> B) all (P : A -> Prop) (Q : B -> Prop) : picks all P -> (forall a, P a -> Q (f a)) -> picks (mapped f all) Q.
  Proof. intros [[a ?] ?] ?. unfold picks. setoid_rewrite taken_mapped. split; [|intros ? (? & ? & <-)]; eauto. Qed.

  Lemma picks_nested {A B} (f : A -> list (wire * B)) all (P : A -> Prop) Q : picks all P -> (forall a, P a -> picks (f a) Q) -> picks (nested f all) Q.
  Proof.
    intros [[a Taken] All] Inner. split.
    - destruct (Inner a (All _ Taken)) as [(b & h & ? & H) _], Taken as (g & ? & G). exists b, (AND g h). split; [|rewrite ev_and, G, H; auto].
      apply in_flat_map. exists (g, a). split; auto. apply in_map_iff. exists (h, b). auto.
    - intros b (? & ([g a'] & ? & ([h ?] & [= <- ->] & ?)%in_map_iff)%in_flat_map & Both). rewrite ev_and in Both. succeed.
      apply (Inner a'); [apply All|]; eexists; eauto.
  Qed.

  Lemma some_mapped {A} (f : A -> wire) all : ev (some (map f all)) = true <-> exists a, In a all /\ ev (f a) = true.
  Proof. rewrite ev_some, existsb_exists. setoid_rewrite in_map_iff. split; [intros (? & (? & <- & ?) & ?)|intros (? & ? & ?)]; eauto. Qed.

  Lemma ev_tested {A} (test : A -> wire) all P b : picks all P -> (forall a, P a -> ev (test a) = b) -> ev (tested test all) = b.
  Proof.
    intros [[a Taken] All] Test. apply eq_iff_eq_true. unfold tested. rewrite some_mapped. split.
    - intros ([g a'] & ? & Both). rewrite ev_and in Both. succeed. rewrite <- (Test a'); auto. apply All. eexists; eauto.
    - intros ->. pose proof (Test _ (All _ Taken)) as T. destruct Taken as (g & ? & ?). exists (g, a). rewrite ev_and, T. auto.
  Qed.

  Lemma ev_any_guard {A} (members : list (wire * A)) : ev (any_guard members) = true <-> exists a, is_taken members a.
  Proof.
    unfold any_guard, rev', is_taken. rewrite some_mapped, <- rev_alt. setoid_rewrite <- in_rev.
    split; [intros ([] & ? & ?)|intros (a & g & ?); exists (g, a)]; eauto.
  Qed.

  Lemma taken_grouped {K A} eqb (key : A -> K) all k a : detects eqb ->
    (exists members, In (k, members) (grouped eqb (fun e => key (snd e)) all) /\ is_taken members a) <-> is_taken all a /\ key a = k.
  Proof.
    intros Detects. pose proof (fun g => in_grouped eqb (fun e => key (snd e)) all Detects k (g, a)) as Has. split.
    - intros (members & ? & g & ? & ?). destruct (proj1 (Has g)); eauto. split; auto. exists g. auto.
    - intros [(g & ? & ?) ?]. destruct (proj2 (Has g)) as (members & ? & ?); auto. exists members. split; auto. exists g. auto.
  Qed.

  Lemma selected_bits w all : length (select_word w all) = w /\
    forall i, (i < w)%nat -> ev (nth i (select_word w all) off) = true <-> exists ws, is_taken all ws /\ ev (nth i ws off) = true.
  Proof.
    pose proof (fun k a => taken_grouped _ (fun ws : word => ws) all k a (list_detects _ same_wire_eq)) as Groups.
    unfold select_word. change (fun e : wire * word => snd e) with (@snd wire word) in Groups. set (groups := grouped _ _ _) in *.
    rewrite <- fold_left_rev_right. match goal with |- context [fold_right ?f ?z _] => set (step := f); set (zeros := z) end.
    assert (Fold : forall l, length (fold_right step zeros l) = w /\ forall i, (i < w)%nat ->
      ev (nth i (fold_right step zeros l) off) = existsb (fun e => ev (nth i (fst e) off) && ev (any_guard (snd e))) l).
    { induction l as [|[ws members] l [L IH]]; cbn [fold_right existsb].
      - split; [apply padded_length|]. intros i ?. unfold zeros. rewrite nth_padded by auto. destruct i; auto.
      - revert L IH. generalize (fold_right step zeros l). intros old L IH. unfold step. split; [rewrite zip_length; rewrite ?padded_length; auto|].
        intros i ?. rewrite (nth_zip _ off off), ev_disj, ev_and, nth_padded, IH by (rewrite ?padded_length; lia). apply orb_comm. }
    split; [apply Fold|]. intros i ?. rewrite (proj2 (Fold _)), existsb_exists by auto. setoid_rewrite <- in_rev. split.
    - intros ([ws members] & ? & [? [a ?]%ev_any_guard]%andb_prop). destruct (proj1 (Groups ws a)) as [? <-]; eauto.
    - intros (ws & ? & ?). destruct (proj2 (Groups ws ws)) as (members & ? & ?); auto. exists (ws, members). rewrite andb_true_iff, ev_any_guard. eauto.
  Qed.

  Lemma selected_word w all z : (forall ws, is_taken all ws -> num c ws = z) -> (exists ws, is_taken all ws) \/ z = 0 -> spells c (select_word w all) w z.
  Proof.
    intros All Some. destruct (selected_bits w all) as [L Bits]. apply spells_bits; auto. intros i ?. apply eq_iff_eq_true. rewrite Bits by auto. split.
    - intros (ws & <-%All & ?). rewrite testbit_num. auto.
    - destruct Some as [[ws Taken]| ->]; [|rewrite Z.bits_0; discriminate]. rewrite <- (All _ Taken), testbit_num. eauto.
  Qed.

  Lemma picked_word w all z : picks all (fun ws => num c ws = z) -> spells c (select_word w all) w z.
  Proof. intros []. apply selected_word; auto. Qed.

  Lemma picked_integer all z : picks all (fun n => is_worth (c := c) n z) -> is_worth (c := c) (select_integer all) z.
  Proof.
    intros Picks. unfold select_integer. set (live := filter _ all). cbv zeta.
    assert (Live : picks live (fun n => is_worth (c := c) n z)).
    { destruct Picks as [(a & g & ? & On) All]. split; [|intros b (h & []%filter_In & ?); apply All; exists h; auto].
      exists a, g. split; auto. apply filter_In. split; auto. cbn [fst]. destruct same_wire eqn:E; auto. apply same_wire_eq in E as ->. auto. }
    clearbody live. generalize (snd (hd (off, exactly 0) live)). intros first. set (least := fold_right _ (low first) _). set (most := fold_right _ (high first) _).
    assert (Range : least <= z <= most).
    { destruct Live as [(a & Taken) All]. pose proof (worth_bounds _ _ (All _ Taken)) as Own. destruct Taken as (g & Has & _). subst least most. clear - Has Own.
      induction live; [easy|]. cbn [fold_right]. destruct Has as [->|?%IHlive]; cbn [snd]; lia. }
    clearbody least most. pose proof (width_suffices (most - least)). set (w := width_for _) in *. unfold is_worth. cbn [low high wires].
    rewrite (spells_within _ w (z - least)); try lia. apply picked_word, (picks_mapped _ _ _ _ Live). intros n ?. apply (spells_within _ w); [apply spells_above; auto|lia].
  Qed.

  (** Just the guard at this position is true. *)
  Definition cold (guards : list wire) : Prop := Forall (fun g => ev g = false) guards.

  Fixpoint hot (guards : list wire) (k : nat) : Prop :=
    match guards, k with [], _ => False | g :: rest, O => ev g = true /\ cold rest | g :: rest, S k => ev g = false /\ hot rest k end.

  Lemma hot_nth guards : forall k i, hot guards k -> ev (nth i guards off) = Nat.eqb i k.
  Proof.
    induction guards as [|g rest IH]; [easy|]. intros [|k] [|i] [? Rest]; simpl; auto.
    destruct (nth_in_or_default i rest off) as [Has| ->]; auto. revert Has. apply (proj1 (Forall_forall _ _) Rest).
  Qed.

  Lemma hot_before a b : cold b -> forall k, hot a k -> hot (a ++ b) k.
  Proof. intros B. induction a; [easy|]. intros [|k] []; split; auto. apply Forall_app. auto. Qed.

  Lemma hot_after a b k : cold a -> hot b k -> hot (a ++ b) (length a + k).
  Proof. induction 1; simpl; auto. Qed.

  Lemma hot_picks {A} guards : forall k (xs : list A), hot guards k -> length guards = length xs -> exists x, nth_error xs k = Some x /\ picks (combine guards xs) (eq x).
  Proof.
    induction guards as [|g rest IH]; [easy|]. intros [|k] [|x xs] [G Rest] [= L].
    - exists x. split; auto. split; [exists x, g; simpl; auto|]. intros a (h & [[= _ <-]|Has%in_combine_l] & ?); auto.
      apply (proj1 (Forall_forall _ _) Rest) in Has. congruence.
    - destruct (IH _ _ Rest L) as (y & ? & (a & h & ? & ?) & All). exists y. split; auto. split; [exists a, h; simpl; auto|].
      intros b (i & [[= <- _]|] & ?); [congruence|]. apply All. exists i. auto.
  Qed.

  Lemma firsts_hot conditions ds : Forall2 (fun g d => ev g = is_on d) conditions ds ->
    forall is_open, if ev is_open then hot (firsts is_open conditions) (first_on ds) else cold (firsts is_open conditions).
  Proof.
    induction 1 as [|g d ? ? E _ IH]; intros o; cbn [firsts first_on]; [destruct (ev o) eqn:?; repeat constructor; auto|].
    specialize (IH (AND o (inv g))). pose proof (ev_and o g) as Own. rewrite ev_and, ev_inv in IH. rewrite <- E. destruct (ev o), (ev g); constructor; auto.
  Qed.

  Lemma matching_hot n z count : is_worth (c := c) n z -> forall from, length (matching n from count) = count /\
    (from <= z < from + Z.of_nat count -> hot (matching n from count) (Z.to_nat (z - from))) /\ (~ from <= z < from + Z.of_nat count -> cold (matching n from count)).
  Proof.
    intros Worth. induction count as [|count IH]; intros from; [repeat constructor; lia|]. destruct (IH (from + 1)) as (L & Hot & Cold). clear IH.
    pose proof (ev_equal_integers _ _ _ _ Worth (exactly_worth from)) as E. cbn [matching length]. split; [auto|split]; intros ?; [|constructor; [|apply Cold]; lia].
    destruct (Z.to_nat (z - from)) as [|k] eqn:K; (split; [lia|]); [apply Cold; lia|]. replace k with (Z.to_nat (z - (from + 1))) by lia. apply Hot. lia.
  Qed.

  Lemma nest_hot outer : forall k inner own j, hot outer k -> nth_error inner k = Some own -> hot own j ->
    hot (nest outer inner) (list_sum (firstn k (map (@length _) inner)) + j).
  Proof.
    assert (Off : forall g l, ev g = false -> cold (map (AND g) l)) by (intros g l G; apply Forall_map, Forall_forall; intros; rewrite ev_and, G; auto).
    assert (Cold : forall gs, cold gs -> forall ls, cold (nest gs ls)) by (induction 1; intros []; try constructor; apply Forall_app; split; [apply Off|apply IHForall]; auto).
    induction outer as [|g outer IH]; [easy|]. intros [|k] [|l inner] own j [G Rest] Nth Own; try discriminate; unfold nest; cbn [zip concat map firstn].
    - injection Nth as ->. apply hot_before; [apply Cold, Rest|]. simpl. revert j Own. induction own as [|h own IHown]; [easy|].
      intros [|j] [? Later]; (split; [rewrite ev_and, G; auto|auto]). apply Forall_map. revert Later. apply Forall_impl. intros. rewrite ev_and, G. auto.
    - simpl list_sum. rewrite <- Nat.add_assoc, <- (map_length (AND g) l). apply hot_after; [auto|eapply IH; eauto].
  Qed.
End Guards.
