(** * The game for CTL: the opponent wins against every false claim

    [formats/src/system/game.rs] builds this game as a circuit, and [Game] shows that. Here it has no gates.
    Within a cycle a claim is handed down to subformulas, until one of them makes a move. *)

From Coq Require Import Arith Relation_Operators ClassicalEpsilon.
From Cpdl Require Import Basics Tables Systems Branching Paths Circuits Demands Wires States.

(** That a subformula holds, or fails, if a fair run starts here. Position 0 says that one does start. The prover
    makes the moves of the claims that something holds, and the opponent makes the others. *)
Notation place := (N * bool)%type.

Inductive handing := To (q : place) | Moves | Ends.

Record situation := {
  last_move : option place;
  (** The prover has broken a constraint, or named a first state that is none. *)
  is_lost : bool;
  (** The fairness condition that the opponent insists on. *)
  held : option nat
}.

Section Plays.
  Variables (N : netlist) (op : name -> connective) (F : name -> ctl) (opening : place).
  (** The prover's strategy, and whether a state is no first one. *)
  Variables (prefers : cycle -> place -> bool) (denies is_wrong : cycle -> bool) (obeys : place -> nat -> cycle -> Prop).

  Definition goals : list signal := or_true (fairness N).
  Definition is_true (x : cycle) (n : name) : bool := decide (holds_in N x (F n)).

  (** Whether the opponent takes the way to the operand. *)
  Definition attacks (x : cycle) (q : place) : bool :=
    match q with
    | (Npos n, true) => match op n with KAnd f _ | KUntil f _ | KAlways f => negb (is_true x f) | _ => false end
    | (Npos n, false) => match op n with KUntil _ g => is_true x g | _ => false end
    | _ => false
    end.

  Definition handed (x : cycle) (q : place) : handing :=
    let h := snd q in
    let branch (is_provers : bool) f otherwise := if (if is_provers then prefers x q else attacks x q) then To (Npos f, h) else otherwise in
    match fst q with
    | N0 => Moves
    | Npos n =>
        match op n with
        | KHere s => if xorb (level x s) h then To (N0, false) else Ends
        | KNot f => To (Npos f, negb h)
        | KAnd f g => branch (negb h) f (To (Npos g, h))
        | KNext _ => Moves
        | KUntil f g => branch h g (branch (negb h) f Moves)
        | KAlways f => branch (negb h) f Moves
        end
    end.

  Definition descends (x : cycle) : place -> place -> Prop := clos_refl_trans _ (fun q q' => handed x q = To q').

  Definition is_lasting (q : place) : bool := match fst q with N0 => true | Npos n => match op n with KAlways _ => true | _ => false end end.

  Definition target (source : option place) : place :=
    match source with
    | None => opening
    | Some (Npos n, h) => match op n with KNext f => (Npos f, h) | _ => (Npos n, h) end
    | Some q => q
    end.

  Definition by_prover (source : option place) : bool := match source with Some q => snd q | None => negb (snd opening) end.
  Definition is_open (source : option place) : bool := match source with Some (N0, _) => false | _ => true end.

  (** The claim of a new state, unless the player who did not choose it disputes that it is fair. *)
  Definition entry (x : cycle) (source : option place) (challenges : bool) : place :=
    if is_open source && (if by_prover source then challenges else denies x) then (N0, by_prover source) else target source.

  Definition is_broken (y : cycle) : bool := existsb (fun s => negb (level y s)) (constraints N).
  Notation wired := (gates_hold (gates N)).

  Definition after (y : cycle) (s : situation) (m : place) (insists : option nat) : situation :=
    {| last_move := Some m; held := insists;
       is_lost := is_lost s || (if last_move s then false else is_wrong y) || snd m && is_broken y |}.

  (** In the state [x], the cycle [y] is made. The opponent asks for the condition [j]. *)
  Inductive turn (x y : cycle) (s : situation) : situation -> Prop :=
  | a_turn challenges j (insists : bool) m :
      wired x -> wired y -> same_state N x y -> j < length goals ->
      descends x (entry x (last_move s) challenges) m -> handed x m = Moves -> (if snd m then obeys m j y else is_cycle N y) ->
      (forall i, held s = Some i -> i = j /\ insists = true) ->
      (insists = true -> snd m && is_lasting m = true /\ level y (nth j goals (Constant true)) = false) ->
      turn x y s (after y s m (if insists then Some j else None)).

  Definition came_by (s : situation) (h lasting : bool) : bool := given q <- last_move s; eqb (snd q) h && eqb (is_lasting q) lasting.

  Definition scores (s : situation) (y : cycle) (goal : signal) : bool :=
    is_lost s || came_by s true false || (if held s then true else false) || came_by s false true && level y goal.

  Definition is_play (X Y : trace) (Z : nat -> situation) : Prop :=
    (forall t, turn (X t) (Y t) (Z t) (Z (S t)) /\ is_step N (Y t) (X (S t))) /\
    forall g t, In g goals -> exists u, t <= u /\ scores (Z u) (Y u) g = true.

  Definition wins (x : cycle) (s : situation) : Prop := exists X Y Z, X 0 = x /\ Z 0 = s /\ is_play X Y Z.

  Lemma wins_before x y s x' s' : turn x y s s' -> is_step N y x' -> wins x' s' -> wins x s.
  Proof.
    intros ? ? (X & Y & Z & <- & <- & Turns & Score).
    exists (after_cycle x X), (after_cycle y Y), (fun t => match t with O => s | S t => Z t end). split; [|split; [|split]]; auto.
    - intros [|t]; [auto|apply Turns].
    - intros g t (u & ? & ?)%(Score g t). exists (S u). auto.
  Qed.

  (** The opponent can keep to [P], and make cycles with [Q], for as long as it has not won otherwise. *)
  Lemma wins_along (P : nat -> cycle -> situation -> Prop) (Q : nat -> cycle -> Prop) x s : P 0 x s ->
    (forall t x s, P t x s -> ~ wins x s -> exists y x' s', turn x y s s' /\ is_step N y x' /\ P (S t) x' s' /\ Q t y) ->
    (forall g t, In g goals -> exists u, t <= u /\ forall x s y, P u x s -> Q u y -> scores s y g = true) -> wins x s.
  Proof.
    intros Start Step Score. apply NNPP. intros Loses.
    destruct (choice (fun '(t, (x, s)) '(y, (x', s')) =>
      P t x s /\ ~ wins x s -> (turn x y s s' /\ is_step N y x' /\ Q t y) /\ P (S t) x' s' /\ ~ wins x' s')) as [move Move].
    { intros [t [z k]]. cases (P t z k /\ ~ wins z k); [|exists (z, (z, k)); tauto].
      destruct (Step t z k) as (y & z' & k' & ? & ? & ? & ?); try tauto. exists (y, (z', k')). intros [_ Not]. repeat split; auto.
      intros ?. eapply Not, wins_before; eauto. }
    pose (at_time := nat_rect (fun _ => (cycle * situation)%type) (x, s) (fun t now => snd (move (t, now)))).
    assert (Next : forall t, P t (fst (at_time t)) (snd (at_time t)) /\ ~ wins (fst (at_time t)) (snd (at_time t)) -> let y := fst (move (t, at_time t)) in
      (turn (fst (at_time t)) y (snd (at_time t)) (snd (at_time (S t))) /\ is_step N y (fst (at_time (S t))) /\ Q t y) /\
      P (S t) (fst (at_time (S t))) (snd (at_time (S t))) /\ ~ wins (fst (at_time (S t))) (snd (at_time (S t)))).
    { intros t. change (at_time (S t)) with (snd (move (t, at_time t))). specialize (Move (t, at_time t)).
      destruct (at_time t), (move _) as [? []]. exact Move. }
    assert (Keeps : forall t, P t (fst (at_time t)) (snd (at_time t)) /\ ~ wins (fst (at_time t)) (snd (at_time t))) by (induction t; [auto|apply Next; auto]).
    apply Loses. exists (fun t => fst (at_time t)), (fun t => fst (move (t, at_time t))), (fun t => snd (at_time t)). split; [|split; [|split]]; auto.
    - intros t. split; apply (Next t (Keeps t)).
    - intros g t (u & ? & Scores)%(Score g t). exists u. split; auto. eapply Scores; [apply Keeps|apply (Next u (Keeps u))].
  Qed.

  Variables (response : cycle -> place -> nat -> cycle) (successor : cycle -> cycle).
  Hypothesis Responds : forall x m j, wired (response x m j) /\ same_state N x (response x m j) /\ obeys m j (response x m j).
  Hypothesis Succeeds : forall y, wired (successor y) /\ is_step N y (successor y).
  Hypotheses (Spelled : forall n, F n = apply_connective F (op n)) (Ordered : operands_first parts op) (About : forall n, about_states N (F n)).

  Lemma some_goal : 0 < length goals.
  Proof. unfold goals. destruct (fairness N); simpl; lia. Qed.

  Lemma unbroken y : wired y -> is_broken y = false -> is_cycle N y.
  Proof. intros ? Whole. split; auto. intros s ?. apply not_false_is_true. intros E. apply not_true_iff_false in Whole. apply Whole, existsb_exists. exists s. rewrite E. auto. Qed.

  Lemma provers_turn x s challenges m j : wired x -> held s = None -> descends x (entry x (last_move s) challenges) m -> handed x m = Moves ->
    snd m = true -> j < length goals -> turn x (response x m j) s (after (response x m j) s m None).
  Proof. intros ? Free ? ? Mine ?. apply (a_turn _ _ _ challenges j false); try apply Responds; rewrite ?Mine, ?Free; try easy. apply Responds. Qed.

  Lemma opponents_turn x y s challenges m : wired x -> held s = None -> descends x (entry x (last_move s) challenges) m -> handed x m = Moves ->
    snd m = false -> is_cycle N y -> same_state N x y -> turn x y s (after y s m None).
  Proof. intros ? Free ? ? Mine Y ?. apply (a_turn _ _ _ challenges 0 false); rewrite ?Mine, ?Free; auto using some_goal; try easy. exact (proj1 Y). Qed.

  Lemma challenged x source : by_prover source = true -> entry x source true = (N0, true).
  Proof. unfold entry. intros E. rewrite E. destruct source as [[[] ?]|]; simpl in *; subst; auto. Qed.

  (** Once the prover has lost, the opponent asks for a fair run for ever. *)
  Lemma wins_lost x s : wired x -> held s = None -> by_prover (last_move s) = true ->
    is_lost s || (if last_move s then false else is_wrong (response x (N0, true) 0)) = true -> wins x s.
  Proof.
    intros X Free Mine Lost.
    apply (wins_along (fun t x' s' => wired x' /\ held s' = None /\ by_prover (last_move s') = true /\ if t then x' = x /\ s' = s else is_lost s' = true) (fun _ _ => True)); auto.
    - intros t z k (? & ? & ? & Is) _. exists (response z (N0, true) 0), (successor (response z (N0, true) 0)). eexists.
      split; [apply (provers_turn _ _ true); auto using some_goal; rewrite challenged by auto; apply rt_refl|].
      split; [apply Succeeds|]. split; auto. split; [apply Succeeds|]. repeat split. simpl. destruct t; [destruct Is as [-> ->]; rewrite Lost|rewrite Is]; auto.
    - intros g t _. exists (S t). split; auto. intros z k y (_ & _ & _ & Is) _. unfold scores. rewrite Is. auto.
  Qed.

  (** The opponent wins if the claim comes to [q] in the state [x]; if [x] was reached from [source]. *)
  Definition beats (x : cycle) (q : place) : Prop := forall s challenges, held s = None -> descends x (entry x (last_move s) challenges) q -> wins x s.
  Definition wins_from (source : option place) (x : cycle) : Prop := forall s, held s = None -> last_move s = source -> wins x s.
  Definition is_fair (x : cycle) : Prop := exists r, path_from N x r.

  Lemma beats_above x q q' : handed x q = To q' -> beats x q' -> beats x q.
  Proof. intros ? Beats s c ? ?. apply (Beats s c); auto. eapply rt_trans; eauto using rt_step. Qed.

  Lemma beats_entry x source challenges : beats x (entry x source challenges) -> wins_from source x.
  Proof. intros Beats s ? <-. apply (Beats s challenges); auto. apply rt_refl. Qed.

  Lemma beats_opponent x r m : wired x -> handed x m = Moves -> snd m = false -> path_from N x r -> wins_from (Some m) (r 1) -> beats x m.
  Proof. intros ? ? ? [(? & ? & _) ?] Wins s c ? ?. apply (wins_before _ (r 0) _ (r 1) (after (r 0) s m None)); eauto using opponents_turn. Qed.

  Lemma beats_prover x m j : wired x -> handed x m = Moves -> snd m = true -> j < length goals ->
    (is_cycle N (response x m j) -> wins_from (Some m) (successor (response x m j))) -> beats x m.
  Proof.
    intros ? ? Mine ? Wins s c ? ?. eapply wins_before; [eapply provers_turn; eauto|apply Succeeds|].
    destruct (is_broken (response x m j)) eqn:Broken; [apply wins_lost|apply Wins]; auto; [apply Succeeds| |apply unbroken; auto; apply Responds].
    simpl. rewrite Mine, Broken, orb_true_r. auto.
  Qed.

  Lemma path_through x m j r : is_cycle N (response x m j) -> path_from N (successor (response x m j)) r -> path_from N x (after_cycle (response x m j) r).
  Proof. intros ?. apply path_before; auto; [apply Responds|apply Succeeds]. Qed.

  Definition stays (x : cycle) (m : place) : Prop := entry x (Some m) false = m /\ handed x m = Moves.

  Lemma stays_descends x m s : stays x m -> last_move s = Some m -> descends x (entry x (last_move s) false) m.
  Proof. intros [E _] ->. rewrite E. apply rt_refl. Qed.

  (** The opponent follows a fair path. *)
  Lemma wins_stalling m r : snd m = false -> is_lasting m = true -> is_fair_path N r ->
    (forall t, wins_from (Some m) (r t) \/ stays (r t) m) -> wins_from (Some m) (r 0).
  Proof.
    intros Mine Lasting Path Either s ? ?.
    apply (wins_along (fun t x s => x = r t /\ held s = None /\ last_move s = Some m) (fun t y => y = r t)); auto.
    - intros t x k (-> & ? & ?) Loses. destruct (Either t) as [|Stays]; [destruct Loses; auto|]. exists (r t), (r (S t)), (after (r t) k m None).
      split; [apply (opponents_turn _ _ _ false); auto using path_gates, stays_descends, same_state_refl; [apply Stays|apply Path]|]. split; [apply Path|auto].
    - intros g t Goal. apply (or_true_recurs r) in Goal; [|apply Path]. destruct (Goal t) as (u & ? & Met). exists u. split; auto.
      intros x k y (_ & _ & Came) ->. unfold scores, came_by. rewrite Came, Mine, Lasting, Met. apply orb_true_r.
  Qed.

  (** The opponent asks for each condition in turn, and insists if the prover will never meet it. *)
  Lemma prover_lasts m : snd m = true -> is_lasting m = true -> (forall x, wired x -> ~ wins_from (Some m) x -> stays x m) ->
    forall x, wired x -> ~ wins_from (Some m) x -> exists r, path_from N x r /\ forall t, exists z, wired z /\ same_state N z (r t) /\ ~ wins_from (Some m) z.
  Proof.
    intros Mine Lasting Stays. pose (Good := fun '((x, j) : cycle * nat) => wired x /\ ~ wins_from (Some m) x /\ j < length goals).
    pose (made := fun '((x, j) : cycle * nat) => response x m j). pose (R v w := fst w = successor (made v) /\ snd w < length goals).
    assert (Safe : forall v, Good v -> is_cycle N (made v) /\ ~ wins_from (Some m) (successor (made v))).
    { intros [x j] (X & Loses & ?). destruct (Stays x X Loses) as [Entry ?]. apply imply_to_and. intros ?.
      apply Loses, (beats_entry _ _ false). rewrite Entry. apply (beats_prover _ _ j); auto. }
    assert (Closed : forall v w, Good v -> R v w -> Good w).
    { intros v [x j] ?%Safe [E ?]. simpl in E. subst x. split; [apply Succeeds|tauto]. }
    intros x X Loses. assert (Start : Good (x, 0)) by (simpl; auto using some_goal).
    destruct (fair_path R (fun g v => level (made v) g = true) Good goals Closed) with (x := (x, 0)) as (p & First & Path & Recur); auto.
    - unfold goals. destruct (fairness N); discriminate.
    - intros v g V (j & J & <-)%(In_nth _ _ (Constant true)). pose (w t := (Nat.iter t (fun z => successor (response z m j)) (successor (made v)), j)).
      assert (Run : forall t, Good (w t) /\ clos_refl_trans _ R (w 0) (w t)).
      { induction t as [|t [? ?]]; [split; [apply (Closed v)|apply rt_refl]; easy|].
        assert (R (w t) (w (S t))) by easy. split; [eauto|eapply rt_trans; eauto using rt_step]. }
      destruct (classic (exists t, level (made (w t)) (nth j goals (Constant true)) = true)) as [[t ?]|Never]; [exists (w 0), (w t); repeat split; auto; apply Run|].
      destruct (Run 0) as [(_ & [] & _) _]. intros s Free Came.
      apply (wins_along (fun t z k => z = fst (w t) /\ last_move k = Some m /\ held k = if t then None else Some j) (fun _ _ => True)); auto.
      + intros t z k (-> & ? & Held) _. destruct (Run t) as [(Z & Not & _) _]. exists (made (w t)), (fst (w (S t))), (after (made (w t)) k m (Some j)).
        split; [|split; [apply Succeeds|auto]]. specialize (Stays _ Z Not).
        apply (a_turn _ _ _ false j true); try apply Responds; auto using stays_descends; rewrite ?Mine, ?Held; [apply Stays|apply Responds|destruct t; intros i [=]; auto|].
        split; auto. apply not_true_is_false. eauto.
      + intros g t _. exists (S t). split; auto. intros z k y (_ & _ & Held) _. unfold scores. rewrite Held, orb_true_r. auto.
    - assert (All : forall t, Good (p t)) by (induction t; [rewrite First|]; eauto).
      assert (Same : forall v, same_state N (fst v) (made v)) by (intros []; apply Responds).
      exists (fun t => made (p t)). split; [split; [split; [|split]|rewrite First; apply Responds]|].
      + intros t. apply Safe, All.
      + intros t l Has. rewrite <- (Same _ l Has), (proj1 (Path t)). apply Succeeds, Has.
      + apply or_true_recurs. intros g ? t. auto.
      + intros t. exists (fst (p t)). specialize (All t). specialize (Same (p t)). destruct (p t). simpl in *. tauto.
  Qed.

  Lemma wins_unfair x source : wired x -> ~ is_fair x -> by_prover source = true -> wins_from source x.
  Proof.
    assert (Last : forall x, wired x -> ~ is_fair x -> wins_from (Some (N0, true)) x).
    { intros z Z Unfair. apply NNPP. intros (r & ? & _)%prover_lasts; try easy. apply Unfair. exists r. auto. }
    intros X Unfair Mine. apply (beats_entry _ _ true). rewrite challenged by auto. apply (beats_prover _ _ 0); auto using some_goal.
    intros Cycle. apply Last; [apply Succeeds|]. intros [r ?]. apply Unfair. eexists. eapply path_through; eauto.
  Qed.

  Lemma beats_denial x : wired x -> is_fair x -> beats x (N0, false).
  Proof. intros X [r From]. apply (beats_opponent x r); auto. apply (wins_stalling _ (fun t => r (S t))); auto; [apply path_tail, From|right; easy]. Qed.

  (** In a new state, the opponent need only beat the claim if the state is fair. *)
  Lemma arrival x source : wired x -> (by_prover source = false -> is_fair x) ->
    wins_from source x \/ is_fair x /\ entry x source false = target source.
  Proof.
    intros X Fair. pose proof (beats_entry x source false) as Beats. unfold entry in *. destruct (by_prover source) eqn:Mine.
    - rewrite andb_false_r. cases (is_fair x); auto using wins_unfair.
    - destruct (_ && _); auto using beats_denial.
  Qed.

  Lemma beats_target x source : wired x -> (by_prover source = false -> is_fair x) -> (is_fair x -> beats x (target source)) -> wins_from source x.
  Proof. intros X Fair Beats. destruct (arrival x source X Fair) as [|[? E]]; auto. apply (beats_entry _ _ false). rewrite E. auto. Qed.

  Lemma fair_on_path r t : is_fair_path N r -> is_fair (r t).
  Proof. eexists. apply path_later. auto. Qed.

  Lemma holds_on_path x r n : wired x -> path_from N x r -> (holds_in N x (F n) <-> holds_in N (r 0) (F n)).
  Proof. intros ? []. apply holds_in_state; auto using path_gates. Qed.

  Lemma holds_in_response x m j n : wired x -> holds_in N x (F n) -> holds_in N (response x m j) (F n).
  Proof. intros ?. apply holds_in_state; auto; [|apply same_state_sym]; apply Responds. Qed.

  Definition is_beaten (n : name) : Prop := forall h x, wired x -> is_fair x -> is (negb h) (holds_in N x (F n)) -> beats x (Npos n, h).

  Lemma next_beaten n f : op n = KNext f -> is_beaten f -> is_beaten n.
  Proof.
    intros O IH h x X Fair Wrong. rewrite Spelled, O in Wrong.
    assert (Moves : handed x (Npos n, h) = Moves) by (unfold handed; simpl; rewrite O; auto).
    assert (Target : target (Some (Npos n, h)) = (Npos f, h)) by (simpl; rewrite O; auto). destruct h.
    - apply (beats_prover _ _ 0); auto using some_goal. intros Cycle. apply beats_target; [apply Succeeds|easy|]. rewrite Target. intros [r From].
      apply IH; [apply Succeeds|exists r; auto|]. intros Holds. apply Wrong. eexists. split; [eapply path_through; eauto|].
      revert Holds. apply holds_on_path; auto. apply Succeeds.
    - destruct Wrong as (r & From & ?). pose proof (proj1 From). apply (beats_opponent x r); auto.
      apply beats_target; auto using path_gates, fair_on_path. rewrite Target. auto using path_gates.
  Qed.

  Lemma until_beaten n f g : op n = KUntil f g -> is_beaten f -> is_beaten g -> is_beaten n.
  Proof.
    intros O IHf IHg h. rewrite Spelled, O. cbn [apply_connective].
    assert (Target : target (Some (Npos n, h)) = (Npos n, h)) by (simpl; rewrite O; auto).
    assert (Down : forall x, wired x -> is_fair x -> (h = true -> ~ holds_in N x (F g)) -> (h = false -> holds_in N x (F g) \/ holds_in N x (F f)) ->
      beats x (Npos n, h) \/ handed x (Npos n, h) = Moves /\ if h then holds_in N x (F f) else ~ holds_in N x (F g)).
    { intros x X Fair Early Late. pose proof (beats_above x (Npos n, h)) as Above. revert Above. unfold handed, attacks, is_true. cbn [fst snd]. rewrite O.
      specialize (IHf h x X Fair). specialize (IHg h x X Fair).
      destruct h, (prefers x _), (decide_spec (holds_in N x (F f))), (decide_spec (holds_in N x (F g))); cbn [negb is] in *; intros Above;
        solve [right; auto|left; apply (Above _ eq_refl); tauto]. }
    destruct h; cbn [negb is].
    - pose (Bad x := wired x /\ (is_fair x -> ~ holds_in N x (EU (F f) (F g)))). pose (m := (Npos n, true)).
      assert (Step : forall x, Bad x -> is_fair x -> beats x m \/ handed x m = Moves /\ (is_cycle N (response x m 0) -> Bad (successor (response x m 0)))).
      { intros x [X Wrong] Fair. specialize (Wrong Fair). destruct (Down x X Fair) as [|[? Now]]; auto; try easy.
        - intros _ Goal. destruct Fair as [r From]. apply Wrong. exists r. split; auto. exists 0. split; [apply (holds_on_path x)|lia]; auto.
        - right. split; auto. intros Cycle. split; [apply Succeeds|]. intros _ (r & From & u & ? & Before). apply Wrong.
          eexists. split; [eapply path_through; eauto|]. exists (S u). split; auto. intros [|t] ?; [apply holds_in_response|apply Before]; auto with arith. }
      assert (Again : forall x, Bad x -> wins_from (Some m) x).
      { intros x B s ? ?. apply (wins_along (fun _ x s => Bad x /\ held s = None /\ last_move s = Some m) (fun _ _ => True)); auto.
        - intros _ z k (Z & ? & Came) Loses. destruct (arrival z (Some m)) as [|[Fair Entry]]; [apply Z|easy|destruct Loses; auto|]. fold m in Target. rewrite Target in Entry.
          assert (Not : ~ beats z m) by (intros ?; apply Loses, (beats_entry z (Some m) false); rewrite ?Entry; auto).
          destruct (Step z Z Fair) as [|[Moves Next]]; [easy|]. exists (response z m 0), (successor (response z m 0)), (after (response z m 0) k m None).
          split; [apply (provers_turn _ _ false); auto using some_goal; [apply Z|apply stays_descends; easy]|]. split; [apply Succeeds|]. split; auto. split; auto.
          apply Next, NNPP. intros ?. apply Not, (beats_prover _ _ 0); auto using some_goal; [apply Z|easy].
        - intros goal t _. exists t. split; auto. intros z k y (_ & _ & Came) _. unfold scores, came_by, is_lasting. rewrite Came. simpl. rewrite O, orb_true_r. auto. }
      intros x X Fair Wrong. destruct (Step x) as [|[]]; [split|..]; auto. apply (beats_prover _ _ 0); auto using some_goal.
    - intros x X _ (r & From & u & Goal & Before). revert x r X From Goal Before. induction u as [|u IHu]; intros x r X From Goal Before;
        (destruct (Down x X) as [|[? Not]]; [exists r; auto|easy|intros _; rewrite !(holds_on_path x r) by auto; auto with arith|auto|]).
      + destruct Not. apply (holds_on_path x r); auto.
      + pose proof (proj1 From). apply (beats_opponent x r); auto. apply beats_target; auto using path_gates, fair_on_path. intros _. rewrite Target.
        apply (IHu _ (fun t => r (S t))); auto using path_gates, path_tail with arith.
  Qed.

  Lemma always_beaten n f : op n = KAlways f -> is_beaten f -> is_beaten n.
  Proof.
    intros O IH h. rewrite Spelled, O. cbn [apply_connective]. pose (m := (Npos n, h)). fold m.
    assert (Target : target (Some m) = m) by (simpl; rewrite O; auto). assert (Lasting : is_lasting m = true) by (unfold is_lasting; simpl; rewrite O; auto).
    assert (Down : forall x, wired x -> is_fair x -> (h = false -> holds_in N x (F f)) -> beats x m \/ handed x m = Moves /\ holds_in N x (F f)).
    { intros x X Fair Now. pose proof (beats_above x m) as Above. revert Above. unfold handed, attacks, is_true, m. cbn [fst snd]. rewrite O. specialize (IH h x X Fair).
      destruct h, (prefers x _), (decide_spec (holds_in N x (F f))); cbn [negb is] in *; intros Above; solve [right; auto|left; apply (Above _ eq_refl); tauto]. }
    assert (Arrive : forall x, wired x -> (h = false -> is_fair x /\ holds_in N x (F f)) -> wins_from (Some m) x \/ stays x m /\ holds_in N x (F f)).
    { intros x X Now. destruct (arrival x (Some m) X) as [|[Fair Entry]]; [apply Now|auto|]. rewrite Target in Entry.
      destruct (Down x X Fair) as [|[]]; [apply Now| |right; easy]. left. apply (beats_entry _ _ false). rewrite Entry. auto. }
    intros x X Fair Wrong. destruct h; cbn [negb is] in Wrong.
    - destruct (Down x X Fair) as [|[? Now]]; try easy. apply (beats_prover _ _ 0); auto using some_goal. intros Cycle. apply NNPP.
      intros (r & From & All)%prover_lasts; auto; [|intros z Z; destruct (Arrive z Z); [easy|tauto..]|apply Succeeds].
      apply Wrong. eexists. split; [eapply path_through; eauto|]. intros [|t]; [apply holds_in_response; auto|].
      destruct (All t) as (z & Z & Same & ?), (Arrive z Z) as [|[_ Holds]]; try easy. revert Holds.
      apply holds_in_state; auto using same_state_sym. apply (path_gates N r t), From.
    - destruct Wrong as (r & From & All). pose proof (proj1 From). destruct (Down x X Fair) as [|[? _]]; [rewrite (holds_on_path x r); auto|auto|].
      apply (beats_opponent x r); auto. apply (wins_stalling _ (fun t => r (S t))); auto; [apply path_tail; auto|].
      intros t. destruct (Arrive (r (S t))); auto using path_gates, fair_on_path. tauto.
  Qed.

  Lemma each_beaten n : is_beaten n.
  Proof.
    induction n as [n IH] using Ordered. destruct (op n) as [s|f|f g|f|f g|f] eqn:O; simpl in IH;
      [| | |apply (next_beaten n f); auto|apply (until_beaten n f g); auto|apply (always_beaten n f); auto];
      intros h x X Fair; rewrite Spelled, O; cbn [apply_connective holds_in]; pose proof (beats_above x (Npos n, h)) as Above; revert Above;
      unfold handed, attacks, is_true; cbn [fst snd]; rewrite O.
    - destruct h, (level x s); cbn; try easy; intros Above _; apply (Above _ eq_refl), beats_denial; auto.
    - intros Above Wrong. apply (Above _ eq_refl), IH, (proj1 (is_not _ _)); auto.
    - destruct h, (prefers x _), (decide_spec (holds_in N x (F f))); cbn [negb is]; intros Above ?; apply (Above _ eq_refl), IH; cbn [negb is]; auto; tauto.
  Qed.

  Definition at_start : situation := {| last_move := None; is_lost := false; held := None |}.

  Theorem wins_against_false_claim whole h x : opening = (Npos whole, h) -> wired x -> (h = true -> is_fair x) ->
    (is_fair x -> is (negb h) (holds_in N x (F whole))) -> wins x at_start.
  Proof.
    intros Opening X Fair Wrong. apply (beats_target x None); auto; simpl; rewrite Opening; [destruct h; auto; easy|]. intros ?. apply each_beaten; auto.
  Qed.

  Theorem wins_against_wrong_start x : snd opening = false -> wired x -> (forall y, wired y -> same_state N x y -> is_wrong y = true) -> wins x at_start.
  Proof. intros Fails X Wrong. apply wins_lost; auto; simpl; [rewrite Fails; auto|]. apply Wrong; apply Responds. Qed.
End Plays.
