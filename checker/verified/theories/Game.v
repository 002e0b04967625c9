(** * The circuit of [Arena] has a fair run for each play that the opponent wins *)

From Coq Require Import Arith Relation_Operators Operators_Properties ClassicalEpsilon.
From Cpdl Require Import Basics Map Tables Systems Branching Paths Circuits Wires States Plays Arena.

Lemma assignment {A} (key : A -> name) xs (v : A -> bool) : NoDup (map key xs) -> exists f : cycle, forall a, In a xs -> f (key a) = v a.
Proof.
  intros Unique. exists (fun n => decide (exists a, In a xs /\ key a = n /\ v a = true)). intros a ?. apply eq_iff_eq_true. rewrite decide_is.
  split; [intros (b & ? & ? & ?); rewrite (nodup_keys key xs a b); auto|simpl; eauto].
Qed.

Section Game.
  Context {AND : Conjoiner}.
  Variables (N : netlist) (op : name -> connective) (size : nat) (whole : name) (S : strategy) (depths : trie BinNums.N).
  Notation name_for := (name_for S). Notation leaf := (leaf S). Notation opening := (opening whole S).
  Notation places := (places size). Notation on_state := (on_state depths). Notation is_causal := (is_causal depths).
  Notation orders := (orders S depths). Notation ways_of := (ways_of op S depths).
  Notation ways_in := (ways_in op whole S depths). Notation can_move := (can_move op S depths).
  Notation moves := (moves op size S depths). Notation sources := (sources op size S depths). Notation now := (now op S depths).
  Notation arriving := (arriving op whole S depths). Notation handed_over := (handed_over op size whole S depths).
  Notation claims_fit := (claims_fit op size whole S depths). Notation made := (made op size S depths).
  Notation came := (came op size S depths). Notation conditions := (conditions N). Notation insisting := (insisting N S).
  Notation asking := (asking S). Notation asked_for := (asked_for N S). Notation holds_on := (holds_on N S).
  Notation occasions := (occasions N op S). Notation rules := (rules N op size S depths). Notation misfits := (misfits N S).
  Notation registers := (registers N op size S depths). Notation score := (score N op size S depths).
  Notation own_leaves := (own_leaves N). Notation roles := (roles N op size S depths). Notation all_gates := (all_gates N S).
  Notation is_wired_well := (is_wired_well N op size S depths). Notation game_netlist := (game_netlist N op size S depths).
  Notation is_complete := (is_complete N op size S depths).

  (** ** Cycles with any inputs and latches *)

  Variable F : name -> ctl.
  Notation wired := (gates_hold (gates N)).
  Notation whole_wired := (gates_hold all_gates).
  Hypotheses (Conj : forall c, whole_wired c -> Conjoins AND c) (Depths : depths = depths_of N all_gates).
  Hypotheses (Well : is_wired_well = true) (Fit : claims_fit = true) (Complete : is_complete = true).
  Hypotheses (Spelled : forall n, F n = apply_connective F (op n)) (Ordered : operands_first parts op).
  Hypotheses (About : forall n, about_states N (F n)) (Resets : resets_about_state N).

  Lemma part_wired c : whole_wired c -> wired c.
  Proof. intros All g ?. apply All, in_or_app. auto. Qed.

  Lemma roles_unique : NoDup (map name_for roles) /\ forall r, In r roles -> ~ In (name_for r) (map output all_gates).
  Proof.
    apply andb_prop in Well as [[_ Distinct]%andb_prop _]. destruct distinct eqn:E; [|discriminate]. apply distinct_spec in E as (? & NoGate & _).
    split; auto. intros r ? Is. apply (NoGate (name_for r)); [apply in_map; auto|apply mem_set_of, in_map_iff, Is].
  Qed.

  Lemma with_roles (v : role -> bool) : exists c, whole_wired c /\ forall r, In r roles -> c (name_for r) = v r.
  Proof.
    destruct roles_unique as [[leaves Leaves]%(assignment _ _ v) NoGate]. apply andb_prop in Well as [[Ascending _]%andb_prop _].
    destruct (gates_settle _ _ leaves Ascending) as (c & ? & Same). exists c. split; auto. intros. rewrite Same; auto.
  Qed.

  Lemma own_role n : In n own_leaves -> In (Own n) roles.
  Proof. intros. apply in_or_app. auto using in_map. Qed.

  Lemma with_leaves (f : cycle) : exists c, whole_wired c /\ (forall n, In n (inputs N) -> c n = f n) /\ same_state N f c.
  Proof.
    destruct (with_roles (fun r => match r with Own n => f n | _ => false end)) as (c & ? & Same). exists c. split; auto.
    split; [intros n ?|intros l ?; symmetry]; [apply (Same (Own n))|apply (Same (Own (stored l)))]; apply own_role, in_or_app; auto using in_map.
  Qed.

  Lemma leaves_unique : NoDup (inputs N) /\ NoDup (map stored (latches N)) /\ forall n, In n (inputs N) -> ~ In n (map stored (latches N)).
  Proof.
    assert (Parts : forall xs ys : list name, NoDup (xs ++ ys) -> NoDup xs /\ NoDup ys /\ forall n, In n xs -> ~ In n ys).
    { induction xs as [|x xs IH]; intros ys; simpl; [auto using NoDup_nil|]. intros [New (? & ? & ?)%IH]%NoDup_cons_iff. rewrite in_app_iff in New.
      repeat split; auto; [constructor; tauto|intros n [<-|]; auto]. }
    destruct roles_unique as [Unique _]. unfold roles in Unique. rewrite map_app, map_map, map_id in Unique. apply Parts, (Parts _ _ Unique).
  Qed.

  Lemma succeeds y : exists x, wired x /\ is_step N y x.
  Proof.
    destruct (assignment stored (latches N) (fun l => level y (next l))) as [f Next]; [apply leaves_unique|].
    destruct (with_leaves f) as (x & ? & _ & Same). exists x. split; [auto using part_wired|]. intros l ?. rewrite <- Same; auto.
  Qed.

  Definition occasion (m : place) (j : nat) : nat := if is_lasting op m then j else 0.

  Definition obeys (m : place) (j : nat) (y : cycle) : Prop :=
    whole_wired y /\ forall i n s, nth_error (inputs N) i = Some n -> nth_error (orders m (occasion m j)) i = Some s -> y n = level y s.

  Lemma orders_settled m j i s : nth_error (orders m j) i = Some s -> is_settled (depths_of N all_gates) (N.of_nat i) s = true.
  Proof.
    unfold orders. destruct is_causal eqn:Causal; [|destruct i; discriminate]. rewrite <- Depths, <- (N.add_0_l (N.of_nat i)). revert i Causal. generalize 0%N.
    induction (script S m j) as [|t ts IH]; intros k [|i]; try discriminate; intros [? Rest]%andb_prop E.
    - injection E as <-. rewrite N.add_0_r. auto.
    - replace (k + _)%N with (N.succ k + N.of_nat i)%N by lia. auto.
  Qed.

  (** The prover chooses one input after another. *)
  Lemma responds x m j : exists y, wired y /\ same_state N x y /\ obeys m j y.
  Proof.
    enough (Upto : forall k, exists y, whole_wired y /\ same_state N x y /\
      forall i n s, i < k -> nth_error (inputs N) i = Some n -> nth_error (orders m (occasion m j)) i = Some s -> y n = level y s).
    { destruct (Upto (length (inputs N))) as (y & ? & ? & All). exists y. repeat split; auto using part_wired. intros i n s E. apply All; auto. apply nth_error_Some. congruence. }
    induction k as [|k (y & Y & Same & All)]; [destruct (with_leaves x) as (y & ? & _ & ?); exists y; repeat split; auto; lia|].
    destruct leaves_unique as (Unique & _ & Apart). rewrite NoDup_nth_error in Unique.
    destruct (with_leaves (fun n => if decide (nth_error (inputs N) k = Some n) then level y (nth k (orders m (occasion m j)) (Constant false)) else y n)) as (z & Z & Inputs & Latches).
    assert (State : same_state N y z).
    { intros l Has. rewrite <- Latches by auto. destruct decide_spec with (P := nth_error (inputs N) k = Some (stored l)) as [Is%nth_error_In|]; auto.
      destruct (Apart _ Is). apply in_map, Has. }
    assert (Earlier : forall i n, i < k -> nth_error (inputs N) i = Some n -> z n = y n).
    { intros i n ? E. rewrite Inputs by eauto using nth_error_In. destruct decide_spec with (P := nth_error (inputs N) k = Some n); auto.
      enough (i = k) by lia. apply Unique; [apply nth_error_Some|]; congruence. }
    exists z. repeat split; eauto using same_state_trans. intros i n s ? E O.
    rewrite <- (settled N _ _ _ y z (orders_settled _ _ _ _ O) Y Z State) by (intros i' ? n' ?; symmetry; apply (Earlier i'); [lia|auto]).
    destruct (Nat.eq_dec i k) as [->|]; [|rewrite (Earlier i), (All i n s); auto; lia].
    rewrite Inputs, (proj2 (decide_is true _) E), (nth_error_nth _ _ _ O); eauto using nth_error_In.
  Qed.

  (** ** One turn *)

  Definition read_off (x : cycle) (s : signal) : bool := decide (exists c, whole_wired c /\ same_state N x c /\ level c (on_state s) = true).
  Definition prefers (x : cycle) (q : place) : bool := read_off x (preference S q).
  Definition denies (x : cycle) : bool := read_off x (denial S).
  Definition is_wrong (y : cycle) : bool := existsb (level y) misfits.

  Lemma read_off_exact x c s : whole_wired c -> same_state N x c -> level c (on_state s) = read_off x s.
  Proof.
    intros C Same. apply eq_iff_eq_true. unfold read_off. rewrite decide_is. split; [simpl; eauto|]. intros (d & D & ? & <-).
    unfold on_state. destruct is_settled eqn:E; auto. rewrite Depths in E. apply (settled_by_state N _ _ _ _ E); eauto using same_state_trans, same_state_sym.
  Qed.

  Lemma in_places q : In q places <-> (fst q <= N.of_nat size)%N.
  Proof.
    unfold places. rewrite in_flat_map. setoid_rewrite <- in_rev. setoid_rewrite in_seq. destruct q as [p h]. split.
    - intros (k & ? & [[= <- _]|[[= <- _]|[]]]); simpl; lia.
    - exists (N.to_nat p). rewrite N2Nat.id. split; [simpl in *; lia|destruct h; simpl; auto].
  Qed.

  Local Opaque Arena.places.

  Lemma place_fits q : In q places ->
    (forall c, whole_wired c -> (level c (claimed S q) = true <-> exists w, In (q, w) handed_over /\ ev c w = true)) /\
    (forall c, level c (claimed S q) = true -> is_active S q = true) /\ forall n f, fst q = Npos n -> In f (parts (op n)) -> (f < n)%positive.
  Proof.
    apply andb_prop in Fit as [All _]. intros [[Sum%same_wire_eq Active]%andb_prop Down]%(forallb_in All)%andb_prop. split; [|split].
    - intros c C%Conj. change (level c (claimed S q)) with (ev c (Known (claimed S q))). rewrite Sum, ev_some, existsb_exists.
      setoid_rewrite <- in_rev. setoid_rewrite in_group. setoid_rewrite in_map_iff.
      split; [intros (w & ([q' w'] & [= ->%place_key_inj ->] & ?) & ?); eauto|intros (w & ? & ?); exists w; split; auto; exists (q, w); auto].
    - intros c. apply orb_prop in Active as [|[= ->]%same_wire_eq]; easy.
    - intros n f E Part. rewrite E in Down. apply Pos.ltb_lt, (forallb_in Down Part).
  Qed.

  Definition stands (s : situation) (r : role) : bool :=
    match r with Came source => decide (source = last_move s) | Holding j => decide (held s = Some j) | Lost => is_lost s | _ => false end.

  Section Turn.
    Variables (x y c : cycle) (s : situation) (challenges insists : bool) (j : nat) (m : place).
    Notation handed := (handed N op F prefers x).
    Notation descends := (descends N op F prefers x).
    Notation entered := (entry op opening denies x (last_move s) challenges).

    Definition role_value (r : role) : bool :=
      match r with Own n => y n | Challenge => challenges | Begins => insists | Attack q => attacks N op F x q | Asks i => Nat.eqb i j | _ => stands s r end.

    Hypotheses (X : wired x) (Y : wired y) (State : same_state N x y) (Valid : In (last_move s) sources).
    Hypotheses (C : whole_wired c) (Roles : forall r, In r roles -> c (name_for r) = role_value r).
    Hypotheses (Descends : descends entered m) (Stops : handed m = Moves).
    Let Sound : Conjoins AND c := Conj c C.
    Existing Instance Sound.

    Lemma ev_leaf r :
      match r with Own _ => False | Came source => In source sources | Attack q => In q places | Holding i | Asks i => In i conditions | _ => True end ->
      ev c (leaf r) = role_value r.
    Proof. intros Has. apply Roles. unfold roles. rewrite !in_app_iff. destruct r; try easy; auto 7 using in_map; right; left; simpl; auto. Qed.

    Lemma same_latches : same_state N y c.
    Proof. intros l ?. symmetry. apply (Roles (Own (stored l))), own_role, in_or_app. auto using in_map. Qed.

    Lemma same_level gs count t : is_settled (depths_of N gs) count t = true -> gates_hold gs y -> gates_hold gs c -> level c t = level y t.
    Proof.
      intros E ? ?. symmetry. apply (settled N _ _ _ _ _ E); auto using same_latches. intros i _ n ?%nth_error_In. symmetry.
      apply (Roles (Own _)), own_role, in_or_app. auto.
    Qed.

    Lemma computed t : In t (constraints N) \/ In t (goals N) \/ In t (map next (latches N)) -> level c t = level y t.
    Proof. rewrite <- !in_app_iff. destruct (andb_prop _ _ Well) as [_ All]. intros E%(forallb_in All). apply (same_level _ _ _ E); auto using part_wired. Qed.

    Fixpoint taken (branches : list (wire * place)) (last : handing) : handing :=
      match branches with [] => last | (w, q) :: branches => if ev c w then To q else taken branches last end.

    Lemma hand_exact q last branches : forall w, (exists v, In (q, v) (hand w branches last) /\ ev c v = true) <-> ev c w = true /\ taken branches last = To q.
    Proof.
      induction branches as [|[condition q'] branches IH]; intros w; cbn [hand taken].
      { destruct last; [|split; [intros (? & [] & _)|easy]..]. split; [intros (? & [[= -> ->]|[]] & ?); auto|intros [? [= ->]]; exists w; simpl; auto]. }
      transitivity (q' = q /\ ev c (AND w condition) = true \/ exists v, In (q, v) (hand (AND w (inv condition)) branches last) /\ ev c v = true).
      { split; [intros (v & [[= -> <-]|] & ?)|intros [[-> ?]|(v & ? & ?)]]; simpl; eauto. }
      rewrite IH, !ev_and, ev_inv. clear. destruct (ev c w), (ev c condition); simpl; intuition congruence.
    Qed.

    Lemma taken_out q : In q places -> taken (fst (ways_of q)) (snd (ways_of q)) = handed q.
    Proof.
      intros Has. pose proof (ev_leaf (Attack q) Has) as Attacks. pose proof (same_state_trans _ _ _ _ State same_latches) as Same.
      pose proof (read_off_exact x c (preference S q) C Same) as Prefers. unfold ways_of, Plays.handed, prefers. rewrite <- Prefers. cbn [role_value] in Attacks. rewrite <- Attacks.
      destruct (fst q) as [|n]; auto. pose proof (About n) as Atom. rewrite Spelled in Atom. destruct (op n); try (destruct (snd q); reflexivity).
      rewrite (Atom x c) by auto using part_wired. destruct (snd q); cbn [fst snd taken ev]; rewrite ?level_opposite; case (level c s0); reflexivity.
    Qed.

    Lemma taken_in source : taken (fst (ways_in source)) (snd (ways_in source)) = To (entry op opening denies x source challenges).
    Proof.
      unfold ways_in, entry, denies. rewrite <- (read_off_exact x c _ C (same_state_trans _ _ _ _ State same_latches)). cbn [fst snd taken].
      destruct is_open, by_prover; auto; [rewrite (ev_leaf Challenge I); simpl; destruct challenges|simpl; destruct level]; reflexivity.
    Qed.

    Lemma in_sources q : In (Some q) sources <-> In q places /\ can_move q = true.
    Proof. rewrite <- filter_In. simpl. rewrite in_map_iff. split; [intros [[=]|(? & [= ->] & ?)]|]; eauto. Qed.

    Lemma claimed_unfolds q : In q places ->
      (level c (claimed S q) = true <-> entered = q \/ exists p, In p places /\ level c (claimed S p) = true /\ handed p = To q).
    Proof.
      assert (Arrives : forall source, In source sources -> (exists w, In (q, w) (arriving source) /\ ev c w = true) <-> source = last_move s /\ entered = q).
      { intros source Has. unfold arriving. rewrite hand_exact, taken_in, ev_leaf by exact Has. cbn [role_value stands]. rewrite decide_is. simpl. intuition congruence. }
      intros Has. rewrite (proj1 (place_fits q Has) c C). unfold handed_over. setoid_rewrite in_app_iff. setoid_rewrite (in_flat_map _ places).
      setoid_rewrite in_app_iff. split.
      - intros (w & [First|(p & P & [Comes|Leaves])] & ?).
        + left. apply (Arrives None); [left|]; eauto.
        + destruct (can_move p) eqn:Can; [left|easy]. apply (Arrives (Some p)); [apply in_sources|]; eauto.
        + destruct (is_active S p); [right|easy]. exists p. split; auto. rewrite <- taken_out by auto. apply (hand_exact _ _ _ (Known _)). eauto.
      - intros [E|(p & P & Claimed & To)].
        + destruct (proj2 (Arrives _ Valid) (conj eq_refl E)) as (w & ? & ?). exists w. split; auto. pose proof Valid as V.
          destruct (last_move s) as [p|]; auto. apply in_sources in V as [? Can]. right. exists p. rewrite Can. auto.
        + rewrite <- taken_out in To by auto. destruct (proj2 (hand_exact q _ _ (Known (claimed S p))) (conj Claimed To)) as (w & ? & ?).
          exists w. split; auto. right. exists p. rewrite (proj1 (proj2 (place_fits p P)) c Claimed). auto.
    Qed.

    Lemma handed_down p q : In p places -> handed p = To q -> (fst q < fst p)%N.
    Proof.
      intros (_ & _ & Down)%place_fits. unfold Plays.handed. destruct (fst p) as [|n]; [discriminate|]. specialize (fun f => Down n f eq_refl).
      destruct (op n); simpl in Down; repeat match goal with |- (if ?b then _ else _) = _ -> _ => destruct b end; intros [= <-]; try apply Down; auto; reflexivity.
    Qed.

    Lemma entered_listed : In entered places.
    Proof.
      apply in_places. unfold entry. destruct (_ && _); [simpl; lia|]. pose proof Valid as V. destruct (last_move s) as [[[|n] h]|]; simpl.
      - lia.
      - apply in_sources in V as [Has _]. destruct (place_fits _ Has) as (_ & _ & Down). apply in_places in Has. specialize (fun f => Down n f eq_refl).
        destruct (op n); auto. specialize (Down _ (or_introl eq_refl)). simpl in *. lia.
      - apply andb_prop in Fit as [_ ?%N.leb_le]. auto.
    Qed.

    Lemma reached_claimed q : descends entered q -> In q places /\ level c (claimed S q) = true.
    Proof.
      intros H%clos_rt_rtn1. induction H as [|p q To _ [Has ?]]; [split; [|apply claimed_unfolds]; auto using entered_listed|].
      assert (In q places) by (apply (handed_down _ _ Has) in To; rewrite in_places in *; lia). split; auto. apply claimed_unfolds; eauto.
    Qed.

    Lemma claimed_reached q : In q places -> level c (claimed S q) = true -> descends entered q.
    Proof.
      induction q as [q IH] using (induction_ltof1 _ (fun q : place => size - N.to_nat (fst q))). intros Has [<-|(p & P & ? & To)]%claimed_unfolds; [apply rt_refl| |auto].
      apply rt_trans with p; [apply IH; auto|apply rt_step, To]. apply (handed_down _ _ P) in To. rewrite in_places in *. unfold ltof. lia.
    Qed.

    Lemma one_move q : descends entered q -> handed q = Moves -> q = m.
    Proof.
      intros H%clos_rt_rt1n End. pose proof (clos_rt_rt1n _ _ _ _ Descends) as M. revert H M. generalize entered. intros e H.
      induction H as [|e e' q ? _ IH]; intros M; inversion M; subst; try congruence. apply IH; congruence.
    Qed.

    Lemma taken_moves branches last : forall w,
      ev c (fold_left (fun w branch => AND w (inv (fst branch))) branches w) = true /\ last = Moves <-> ev c w = true /\ taken branches last = Moves.
    Proof.
      induction branches as [|[condition q] branches IH]; intros w; [reflexivity|]. cbn [fold_left taken fst]. rewrite IH, ev_and, ev_inv.
      clear. destruct (ev c w), (ev c condition); simpl; intuition congruence.
    Qed.

    Lemma move_made : In m moves /\ ev c (now m) = true.
    Proof.
      destruct (reached_claimed m Descends) as [Has Claimed].
      destruct (proj2 (taken_moves (fst (ways_of m)) (snd (ways_of m)) (Known (claimed S m)))) as [? Last]; [rewrite taken_out; auto|].
      split; auto. apply filter_In. unfold can_move. rewrite Last, (proj1 (proj2 (place_fits m Has)) c Claimed). auto.
    Qed.

    Lemma now_exact q : In q moves -> (ev c (now q) = true <-> q = m).
    Proof.
      intros [Has [_ Can]%andb_prop]%filter_In. split; [intros Now|intros ->; apply move_made].
      destruct (proj1 (taken_moves (fst (ways_of q)) (snd (ways_of q)) (Known (claimed S q)))) as [? Last]; [destruct (snd (ways_of q)); easy|].
      rewrite taken_out in Last by auto. auto using one_move, claimed_reached.
    Qed.

    Lemma some_of {A} (f : A -> wire) xs : ev c (some (map f xs)) = true <-> exists a, In a xs /\ ev c (f a) = true.
    Proof. rewrite ev_some, existsb_exists. setoid_rewrite in_map_iff. split; [intros (? & (? & <- & ?) & ?)|intros (? & ? & ?)]; eauto. Qed.

    Lemma made_exact kind : ev c (made kind) = kind m.
    Proof.
      apply eq_iff_eq_true. unfold made. rewrite some_of. setoid_rewrite filter_In.
      split; [intros (q & [Has ?] & <-%(now_exact _ Has)); auto|]. exists m. destruct move_made. auto.
    Qed.

    Lemma came_exact h lasting : ev c (came h lasting) = came_by op s h lasting.
    Proof.
      assert (Leaf : forall q, In q moves -> ev c (leaf (Came (Some q))) = true <-> Some q = last_move s).
      { intros q ?. rewrite ev_leaf by (right; apply in_map; auto). apply (decide_is true). }
      apply eq_iff_eq_true. unfold came, came_by. rewrite some_of. setoid_rewrite filter_In. split; [intros (q & [Has ?] & <-%(Leaf _ Has)); auto|].
      pose proof Valid as V. destruct (last_move s) as [q|]; [|discriminate]. apply in_sources, filter_In in V. exists q. rewrite Leaf; auto.
    Qed.

    Hypotheses (Goal : j < length (goals N)) (Mover : if snd m then obeys m j y else is_cycle N y).
    Hypothesis Held : forall i, held s = Some i -> i = j /\ insists = true.
    Hypothesis Misses : insists = true -> snd m && is_lasting op m = true /\ level y (nth j (goals N) (Constant true)) = false.
    Let was_held := if held s then true else false.

    Lemma goals_cases : fairness N = [] /\ j = 0 /\ insists = false \/ fairness N <> [] /\ goals N = fairness N.
    Proof.
      revert Goal Misses. unfold goals. destruct (fairness N); [left|right; easy]. assert (j = 0) as E by (simpl in *; lia). rewrite E in *.
      repeat split. destruct insists; auto. destruct Misses; easy.
    Qed.

    Lemma holding_exact i : In i conditions -> ev c (leaf (Holding i)) = was_held && Nat.eqb i j.
    Proof.
      intros Has. rewrite ev_leaf by exact Has. apply decide_is. unfold was_held. destruct (held s) as [k|] eqn:E; [|easy].
      destruct (Held k eq_refl) as [-> _]. destruct (Nat.eqb_spec i j); simpl; congruence.
    Qed.

    Lemma insisting_exact : ev c insisting = was_held.
    Proof.
      apply eq_iff_eq_true. unfold insisting. rewrite some_of. split; [intros (i & Has & E); rewrite (holding_exact _ Has) in E; apply andb_prop in E; apply E|].
      intros Was. assert (In j conditions); [|exists j; rewrite holding_exact, Was, Nat.eqb_refl; auto]. apply in_seq. pose proof goals_cases as Cases.
      unfold was_held in Was. destruct (held s) as [k|]; [|easy]. destruct (Held k eq_refl), Cases as [(_ & _ & ?)|[_ <-]]; [congruence|lia].
    Qed.

    Lemma asked_exact i f w : In (i, f, w) asked_for -> In i conditions /\ ev c w = Nat.eqb i j /\ In f (goals N) /\ nth i (goals N) (Constant true) = f.
    Proof.
      destruct goals_cases as [[E _]|[_ E]]; [unfold asked_for; rewrite E; easy|]. pose proof Goal as J. rewrite E in J |- *.
      assert (All : forall fs k u, k + length fs = length (fairness N) -> ev c u = negb was_held && Nat.leb k j -> In (i, f, w) (asking k u fs) ->
        k <= i /\ In i conditions /\ ev c w = Nat.eqb i j /\ nth_error fs (i - k) = Some f).
      { induction fs as [|g fs IH]; intros k u L U; [easy|]. cbn [length] in L. assert (K : In k conditions) by (apply in_seq; lia).
        assert (Choice : k <= j -> ev c (if fs then on else leaf (Asks k)) = Nat.eqb k j).
        { destruct fs; [intros ?; symmetry; apply Nat.eqb_eq; simpl in L; lia|intros _; apply (ev_leaf (Asks k) K)]. }
        intros [[= <- <- <-]|(? & ? & ? & ?)%IH].
        - rewrite Nat.sub_diag, ev_disj, ev_and, U, holding_exact by auto. repeat split; auto.
          destruct (Nat.leb_spec k j); [rewrite Choice by auto|replace (Nat.eqb k j) with false by (symmetry; apply Nat.eqb_neq; lia)]; destruct was_held; simpl; auto using orb_false_r.
        - replace (i - k) with (1 + (i - (1 + k))) by lia. repeat split; auto. lia.
        - lia.
        - rewrite ev_and, ev_inv, U, <- andb_assoc. f_equal. destruct (Nat.leb_spec k j), (Nat.leb_spec (1 + k) j); auto; try lia;
            rewrite Choice by auto; destruct (Nat.eqb_spec k j); auto; lia. }
      intros (_ & ? & ? & Nth)%All; auto; [|rewrite ev_inv, insisting_exact; symmetry; apply andb_true_r]. rewrite Nat.sub_0_r in Nth.
      eauto 6 using nth_error_In, nth_error_nth.
    Qed.

    Lemma holds_on_exact w : ev c (holds_on w) = ev c w && insists.
    Proof.
      unfold holds_on. rewrite ev_and, ev_disj, insisting_exact, (ev_leaf Begins I). f_equal. unfold was_held. destruct (held s) as [k|]; auto.
      symmetry. apply (Held k eq_refl).
    Qed.

    Lemma requires_met a b : (ev c a = true -> ev c b = true) -> ev c (requires a b) = true.
    Proof. unfold requires. rewrite ev_disj, ev_inv. destruct (ev c a); auto. Qed.

    Lemma rules_met w : In w rules -> ev c w = true.
    Proof.
      unfold rules. rewrite !in_app_iff, in_flat_map, !in_map_iff. intros [([[i f] v] & <- & Asked)|[(q & [Has Mine]%filter_In & Follows)|[(t & <- & ?)|[<-|[]]]]].
      - apply requires_met. apply asked_exact in Asked as (_ & Asked & ? & Nth). rewrite holds_on_exact, Asked. intros [->%Nat.eqb_eq [Lasts Missed]%Misses]%andb_prop.
        rewrite ev_and, made_exact, Lasts. cbn [ev]. rewrite level_opposite, computed, <- Nth, Missed; auto.
      - apply in_flat_map in Follows as ([i v] & Occasion & ([n t] & <- & Pair)%in_map_iff). apply requires_met. rewrite ev_and. intros [->%(now_exact _ Has) Applies]%andb_prop.
        assert (i = occasion m j) as ->.
        { revert Occasion. unfold occasions, occasion. case (is_lasting op m); intros Occasion; [|destruct Occasion as [[=]|[]]; auto].
          destruct goals_cases as [(E & ? & _)|[? _]]; [rewrite E in Occasion; destruct Occasion as [[=]|[]]; congruence|].
          replace (if fairness N then false else true) with true in Occasion by (destruct (fairness N); easy).
          apply in_map_iff in Occasion as ([[? ?] ?] & [= -> ->] & (_ & Is & _)%asked_exact). apply Nat.eqb_eq. congruence. }
        assert (exists k, nth_error (inputs N) k = Some n /\ nth_error (orders m (occasion m j)) k = Some t) as (k & Input & Order).
        { revert Pair. generalize (orders m (occasion m j)). clear. induction (inputs N) as [|a l IH]; intros [|b l']; try easy.
          intros [[= -> ->]|(k & ?)%IH]; [exists 0|exists (1 + k)]; auto. }
        pose proof Mover as Obeys. rewrite Mine in Obeys. destruct Obeys as [Whole Obeys]. rewrite ev_inv, ev_mux. cbn [ev level].
        rewrite level_opposite, (same_level _ _ _ (orders_settled _ _ _ _ Order) Whole C), <- (Obeys _ _ _ Input Order).
        rewrite (Roles (Own n) : _ -> c n = y n) by (apply own_role, in_or_app; eauto using nth_error_In). destruct (y n); reflexivity.
      - apply requires_met. rewrite made_exact. pose proof Mover as Cycle. destruct (snd m); [easy|]. intros _. cbn [ev]. rewrite computed by auto. apply Cycle. auto.
      - rewrite ev_some. cbn [existsb]. rewrite !made_exact. destruct (snd m); apply orb_true_r.
    Qed.

    Lemma registers_follow r w : In (r, w) registers ->
      c (name_for r) = stands s r /\ ev c w = stands (after N is_wrong y s m (if insists then Some j else None)) r.
    Proof.
      assert (First : ev c (leaf (Came None)) = if last_move s then false else true).
      { rewrite ev_leaf by (simpl; auto). apply decide_is. destruct (last_move s); easy. }
      intros [[= <- <-]|[[= <- <-]|[(q & [= <- <-] & Has)%in_map_iff|([[i f] v] & [= <- <-] & (Has & Asked & _)%asked_exact)%in_map_iff]%in_app_iff]].
      - split; [apply (ev_leaf (Came None)); simpl; auto|symmetry; apply decide_is; easy].
      - split; [apply (ev_leaf Lost I)|]. rewrite ev_some. cbn [existsb stands after is_lost].
        rewrite !ev_and, First, made_exact, (ev_leaf Lost I), orb_false_r, orb_assoc. f_equal; f_equal.
        + case (last_move s); auto. apply eq_iff_eq_true. unfold is_wrong. cbn [andb]. rewrite some_of, existsb_exists.
          enough (Same : forall t, In t misfits -> level c t = level y t) by (split; intros (t & Has & E); exists t; cbn [ev] in *; rewrite <- E, (Same t Has); auto).
          intros t (l & Has & E)%in_choose. destruct (first_state S) as [values|], (reset l) eqn:R; try discriminate. injection E as <-.
          destruct (values _); rewrite ?level_opposite, (Resets l _ Has R y c); auto using same_latches, part_wired.
        + apply eq_iff_eq_true. unfold is_broken. rewrite some_of, existsb_exists.
          split; intros (t & ? & E); exists t; cbn [ev] in *; rewrite level_opposite, computed in *; auto.
      - split; [apply (ev_leaf (Came (Some q))); right; apply in_map, Has|]. apply eq_iff_eq_true. cbn [stands after last_move]. rewrite now_exact, decide_is by auto.
        simpl. split; congruence.
      - split; [apply (ev_leaf (Holding i) Has)|]. rewrite holds_on_exact, Asked. symmetry. apply decide_is. destruct (Nat.eqb_spec i j), insists; simpl; congruence.
    Qed.

    Lemma score_exact g : In g (goals N) -> ev c (score g) = scores op s y g.
    Proof.
      intros ?. unfold score, scores. rewrite ev_disj, ev_and, ev_some. cbn [existsb]. rewrite !came_exact, insisting_exact, (ev_leaf Lost I), orb_false_r, orb_assoc.
      cbn [ev]. rewrite computed; auto.
    Qed.
  End Turn.

  Definition realises (y : cycle) (s s' : situation) (c : cycle) : Prop :=
    whole_wired c /\ same_state N y c /\ (forall l, In l (latches N) -> level c (next l) = level y (next l)) /\ (forall w, In w rules -> ev c w = true) /\
    (forall r w, In (r, w) registers -> c (name_for r) = stands s r /\ ev c w = stands s' r) /\ forall g, In g (goals N) -> ev c (score g) = scores op s y g.

  Lemma turn_realised x y s s' : turn N op F opening prefers denies is_wrong obeys x y s s' -> In (last_move s) sources ->
    In (last_move s') sources /\ exists c, realises y s s' c.
  Proof.
    intros [challenges j insists m] Valid. destruct (with_roles (role_value x y s challenges insists j)) as (c & C & Roles).
    split; [right; apply (in_map Some _ m); eapply (move_made x y c s challenges insists j m); eassumption|]. exists c. split; auto.
    split; [eapply same_latches; eassumption|]. split; [intros; eapply computed; try eassumption; auto using in_map|].
    split; [|split]; [eapply (rules_met x y c s challenges insists j m)|eapply (registers_follow x y c s challenges insists j m)|eapply (score_exact x y c s challenges insists j m)]; eassumption.
  Qed.

  (** ** Plays and runs *)

  Lemma win_is_run x : wins N op F opening prefers denies is_wrong obeys x at_start ->
    match first_state S with Some values => same_state N values x | None => is_first N x end -> exists r, is_fair_run game_netlist r.
  Proof.
    intros (X & Y & Z & <- & Start & Turns & Scores) First.
    assert (Valid : forall t, In (last_move (Z t)) sources) by (induction t; [rewrite Start; simpl; auto|apply (turn_realised _ _ _ _ (proj1 (Turns t)) IHt)]).
    destruct (choice (fun t => realises (Y t) (Z t) (Z (1 + t)))) as [r Run]; [intros t; apply (turn_realised _ _ _ _ (proj1 (Turns t)) (Valid t))|].
    assert (States : forall t, wired (X t) /\ same_state N (X t) (r t)).
    { intros t. destruct (Run t) as (_ & ? & _), (Turns t) as [Turn _]. inversion Turn. eauto using same_state_trans. }
    assert (On : forall c w, In w (map snd registers) \/ In w rules \/ In w (map score (goals N)) -> level c (signal_on w) = ev c w).
    { intros c w. rewrite <- !in_app_iff. intros Has%(forallb_in Complete). destruct w; easy. }
    exists r. split; [|split; [|split]].
    - intros ? t [(l & <- & Has)%in_map_iff|([k w] & <- & Has)%in_map_iff]%in_app_iff; cbn [reset stored].
      + destruct (States 0) as [? Same], (first_state S); [intros [= <-]; rewrite <- Same, <- First; auto|].
        apply (first_in_state N (X 0) (r 0)); auto. apply part_wired, Run.
      + intros [= <-]. destruct (Run 0) as (_ & _ & _ & _ & Registers & _). rewrite (proj1 (Registers _ _ Has)), Start.
        destruct k as [| | | |[]| | |]; auto; apply decide_is; easy.
    - intros t. destruct (Run t) as (? & _ & _ & Rules & _). split; auto. intros ? (w & <- & ?)%in_map_iff. rewrite On; auto.
    - intros t ? [(l & <- & Has)%in_map_iff|([k w] & <- & Has)%in_map_iff]%in_app_iff; cbn [next stored];
        destruct (Run t) as (_ & _ & Next & _ & Now & _), (Run (1 + t)) as (_ & _ & _ & _ & Later & _).
      + rewrite Next, <- (proj2 (States _)); auto. apply Turns, Has.
      + rewrite On, (proj2 (Now _ _ Has)) by (left; apply (in_map snd _ _ Has)). apply (Later _ _ Has).
    - intros ? (? & <- & (g & <- & Has)%in_map_iff)%in_map_iff t. destruct (Scores g t Has) as (u & ? & <-). exists u. split; auto.
      rewrite On by auto using in_map. apply Run, Has.
  Qed.

  Theorem game_sound : is_just game_netlist [] -> is (if first_state S then false else true) (has_ctl N (F whole)).
  Proof.
    intros Just. assert (Never : forall x, wins N op F opening prefers denies is_wrong obeys x at_start ->
      ~ match first_state S with Some values => same_state N values x | None => is_first N x end).
    { intros x Wins (r & Run)%(win_is_run _ Wins). apply (Just r Run). easy. }
    destruct (choice _ succeeds) as [successor Succeeds].
    destruct (choice (fun '(x, m, j) y => wired y /\ same_state N x y /\ obeys m j y)) as [respond Responds]; [intros [[x m] j]; apply responds|].
    pose proof (fun x m j => Responds (x, m, j)) as Response. cbv beta iota in Response.
    pose proof (wins_against_false_claim N op F opening prefers denies is_wrong obeys _ _ Response Succeeds Spelled Ordered About whole) as Claims.
    pose proof (fun x => Claims (if first_state S then false else true) x eq_refl) as Beats. clear Claims.
    assert (Wrong : forall x, snd opening = false -> wired x -> (forall y, wired y -> same_state N x y -> is_wrong y = true) -> wins N op F opening prefers denies is_wrong obeys x at_start).
    { intros. eapply wins_against_wrong_start with (response := fun x m j => respond (x, m, j)); eauto. }
    destruct (first_state S) as [values|] eqn:Start.
    - intros Has. destruct (with_leaves values) as (x & X%part_wired & _ & Same). apply (Never x); auto. cases (is_first N x).
      + apply Beats; try easy. intros [r From]. pose proof (path_gates N r 0 (proj1 From)). destruct From.
        apply (holds_in_state N _ x (r 0)), Has; auto. split; auto. apply (first_in_state N x); auto.
      + apply Wrong; [unfold opening; rewrite Start|..]; auto. intros y Y State. apply not_false_is_true. intros Right.
        enough (is_first N y) by eauto using first_in_state, same_state_sym. intros l s Has' R. rewrite <- State, <- Same by auto.
        apply not_true_iff_false in Right. destruct (bool_dec (values (stored l)) (level y s)) as [|Differs]; auto. destruct Right. apply existsb_exists.
        eexists. split; [apply in_choose; exists l; rewrite Start, R; auto|]. destruct (values _); rewrite ?level_opposite; destruct (level y s); easy.
    - intros r [First Path]. apply NNPP. intros Fails. apply (Never (r 0)); auto. apply Beats; auto using path_gates. intros _. exists r. split; easy.
  Qed.
End Game.

Theorem game_correct N subformulas whole S G : game N subformulas whole S = Some G -> is_just G [] ->
  is (if first_state S then false else true) (has_ctl N (ctl_named subformulas whole)).
Proof.
  unfold game. destruct table_of as [table|] eqn:T; [|discriminate]. destruct (reads_only_states _ _ && _) eqn:Well; [|discriminate].
  destruct (claims_fit _ _ _ _ _ && _) eqn:Fit; intros [= <-]. apply andb_prop in Well as [States ?], Fit as [? ?]. apply ctl_spelled in T as [_ Spelled].
  destruct (only_states _ _ _ Spelled States), Spelled. eapply game_sound; eauto using listed_and_conjoins.
Qed.
