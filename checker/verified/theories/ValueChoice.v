(** * From the worlds of values to true values

    An individual keeps the worlds that are fixed and those that its demands need. Where others may see them, they
    get their values from one pool. So no region has to give more values than the statements have counted on. *)

From Coq Require Import ClassicalEpsilon.
From Cpdl Require Import Basics Map Terms Graded Rolling Owl Concepts Cardinals Transfer ValueStatements ValueRoom.
Local Open Scope N_scope.

Section Tests.
  Variables (D : datatype_map) (defined : name -> data_value D -> Prop) (M : structure).

  Definition meets_test (t : value_test) (v : data_value D) : Prop := evaluated (value_has D defined v) t.

  Definition data_member (has_value : name -> world M -> data_value D -> Prop) (unknown : name -> data_value D) (c : concept) (x : world M) : Prop :=
    match c with
    | CData n p t => at_least (Npos n) (fun v => has_value p x v /\ meets_test t v)
    | CShares p q => exists v, has_value p x v /\ has_value q x v
    | CHolds p k => has_value p x (unknown k)
    | CValue k t => meets_test t (unknown k)
    | _ => False
    end.
End Tests.

Section Choice.
  Variables (G : partition) (H : value_hints) (definitions : list (name * value_test)) (D : datatype_map) (defined : name -> data_value D -> Prop) (M : structure).
  Variable named_worlds : list (world M).
  Hypothesis States : states_values G H definitions (size_of named_worlds) D defined M.
  Notation T := (tables_of G H none_foreign definitions).
  Notation alike := (alike G H definitions D M).
  Notation successor := (successor G H definitions M).
  Notation is_fixed := (is_fixed G H definitions M).
  Notation joins p := (relation M (data_action p)).
  Notation meets_test := (meets_test D defined).
  Notation data_member := (data_member D defined M).

  (** The world [y] can take the place of a value of [p] in a rule. *)
  Definition stands_in (has_value : name -> world M -> data_value D -> Prop) (p : name) (y : world M) (v : data_value D) : Prop :=
    (forall t, sees H T p t = true -> true_at M (of_test t) y <-> meets_test t v) /\
    (is_shared H p = true -> forall q x, is_data T q = true -> is_shared H q = true -> In x named_worlds ->
      (has_value q x v -> joins q x y) /\ (gathers H = true -> joins q x y -> has_value q x v)).

  Record are_values (has_value : name -> world M -> data_value D -> Prop) unknown : Prop := {
    values_listed : forall p x v, has_value p x v -> is_data T p = true;
    parts_carry : forall sign c x, data_part_ok H T sign c = true -> carries sign (true_at M (of_concept c) x) (data_member has_value unknown c x);
    inclusions_carry : forall p q, data_inclusion_ok H T p q = true -> (forall x y, joins p x y -> joins q x y) -> forall x v, has_value p x v -> has_value q x v;
    values_stand : forall p x v, In x named_worlds -> has_value p x v -> exists y, joins p x y /\ stands_in has_value p y v
  }.

  Definition serves (d : demand) (x y : world M) : Prop := joins (demand_on d) x y /\ joins (demand_also d) x y /\ true_at M (of_test (demand_test d)) y.

  Section Witnesses.
    Variable witness : world M -> demand -> list (world M).
    Hypothesis Few : forall x d, size_of (witness x d) <= Npos (demanded d).
    Hypothesis Enough : forall x d, at_least (Npos (demanded d)) (serves d x) -> at_least (Npos (demanded d)) (fun y => serves d x y /\ In y (witness x d)).

    Definition shared_witnesses (x : world M) := flat_map (witness x) (shared_demands H).
    Definition unknown_worlds := map (fun k => named M (unknown_nominal k)) (unknown_list H).
    Definition pool := unknown_worlds ++ flat_map shared_witnesses named_worlds.
    Definition is_pooled (y : world M) : Prop := is_fixed y \/ In y pool.

    (** What an individual keeps by the properties whose values others may see, and by the rest. *)
    Definition keeps_openly (x y : world M) : Prop :=
      successor x y /\ (is_fixed y \/ In y (if gathers H then pool else unknown_worlds) \/ In y (shared_witnesses x)).
    Definition keeps (x y : world M) : Prop := keeps_openly x y \/ successor x y /\ In y (flat_map (witness x) (demand_list H)).

    Lemma few_witnesses x ds : size_of (flat_map (witness x) ds) <= total_demand ds.
    Proof. induction ds as [|d ds IH]; [easy|]. cbn [flat_map total_demand fold_right]. fold (total_demand ds). rewrite size_app. specialize (Few x d). lia. Qed.

    Lemma small_pool : size_of pool <= size_of (unknown_list H) + size_of named_worlds * total_demand (shared_demands H).
    Proof.
      unfold pool, unknown_worlds. rewrite size_app, size_map. apply N.add_le_mono_l. clear States. induction named_worlds as [|x xs IH]; [easy|].
      change (x :: xs) with ([x] ++ xs) at 2. cbn [flat_map]. rewrite !size_app. pose proof (few_witnesses x (shared_demands H)).
      unfold shared_witnesses at 1. change (size_of [x]) with 1. lia.
    Qed.

    Lemma open_is_pooled x y : keeps_openly x y -> is_pooled y \/ In y (shared_witnesses x).
    Proof. unfold keeps_openly, is_pooled, pool. destruct gathers; rewrite !in_app_iff; tauto. Qed.

    Lemma extension (A B : world M -> Prop) f ys : has_identity H = true -> (forall y, alike y (f y)) -> separates f A -> (forall y, A y -> B y) ->
      (forall y, B y -> is_fixed y \/ In y ys) ->
      size_of ys <= shared_need H (size_of named_worlds) \/ (size_of ys <= own_need H (size_of named_worlds) /\ exists x, forall y, B y -> successor x y) ->
      exists g, (forall y, alike y (g y)) /\ separates g B /\ forall y, A y -> g y = f y.
    Proof.
      intros Identity ? ? ? Within Small. destruct (few_fixed _ _ _ _ _ _ _ States Identity) as [fixed Fixed].
      apply (extend_assignment _ _ _ _ (fixed ++ ys)); auto; [intros y [|]%Within; auto using in_or_app|].
      intros y. destruct (room _ _ _ _ _ _ _ States y) as (k & _ & ? & Room). exists k. split; auto.
      destruct (Room Identity) as [All|(Free & ? & Own)]; [revert All; apply at_most_mono; tauto|].
      assert (size_of ys <= k -> at_most k (fun z => B z /\ twin alike y z)) as Listed by (apply at_most_of_list; intros z [?%Within ?%Free]; tauto).
      destruct Small as [|(? & x & ?)]; [apply Listed; lia|]. destruct Own as [|Bounded]; [apply Listed; lia|].
      apply (at_most_mono _ _ _) with (2 := Bounded x). intuition.
    Qed.

    Record assigns (common : world M -> data_value D) (value_for : world M -> world M -> data_value D) : Prop := {
      common_alike : forall y, alike y (common y);
      own_alike : forall x y, alike y (value_for x y);
      own_differ : has_identity H = true -> forall x, separates (value_for x) (keeps x);
      own_is_common : has_identity H = true -> forall x y z, keeps_openly x y -> is_pooled z -> value_for x y = common z <-> y = z
    }.

    Lemma assignment : exists common value_for, assigns common value_for.
    Proof.
      destruct (choice alike) as [any Any].
      { intros y. destruct (room _ _ _ _ _ _ _ States y) as (k & ? & ? & _). eauto using at_least_some. }
      destruct (has_identity H) eqn:Identity; [|exists any, (fun _ => any); split; auto; congruence]. pose proof small_pool as Pool.
      destruct (extension (fun _ => False) is_pooled any pool) as (common & ? & Apart & _); try easy; [left; unfold shared_need; lia|].
      destruct (choice (fun x f => (forall y, alike y (f y)) /\ separates f (keeps x) /\ forall y z, keeps_openly x y -> is_pooled z -> f y = common z <-> y = z))
        as [value_for Good]; [intros x|exists common, value_for; split; auto; intros; apply Good; auto].
      destruct (extension is_pooled (fun y => is_pooled y \/ In y (shared_witnesses x)) common (pool ++ shared_witnesses x)) as (open & ? & Differ & Common); auto.
      { unfold is_pooled. intros y. rewrite in_app_iff. tauto. }
      { left. rewrite size_app. pose proof (few_witnesses x (shared_demands H)). unfold shared_need, shared_witnesses. lia. }
      destruct (extension (keeps_openly x) (keeps x) open ((if gathers H then pool else unknown_worlds) ++ flat_map (witness x) (demand_list H))) as (own & ? & ? & Open); auto.
      - intros y z ?%open_is_pooled ?%open_is_pooled. auto.
      - left. auto.
      - intros y. rewrite in_app_iff. intros [[_ [|[|(d & [? _]%filter_In & ?)%in_flat_map]]]|[]]; auto. right. right. apply in_flat_map. eauto.
      - right. split; [|exists x; intros y [[]|[]]; auto]. rewrite size_app. pose proof (few_witnesses x (demand_list H)). unfold own_need.
        destruct gathers; [|unfold unknown_worlds; rewrite size_map]; lia.
      - exists own. split; [|split]; auto. intros y z Y Z. rewrite (Open _ Y), <- (Common _ Z). split; [apply Differ; auto using open_is_pooled|congruence].
    Qed.

    Variables (common : world M -> data_value D) (value_for : world M -> world M -> data_value D).
    Hypothesis Assigns : assigns common value_for.

    Definition kept_edge (p : name) (x y : world M) : Prop := joins p x y /\ if is_shared H p then keeps_openly x y else keeps x y.

    Definition has_value (p : name) (x : world M) (v : data_value D) : Prop :=
      is_data T p = true /\
      ((exists y, kept_edge p x y /\ value_for x y = v) \/
       is_watched H p = false /\ exists y l, joins p x y /\ is_literal T l = true /\ valuation M (value_atom OfLiteral l) y /\ v = literal_value D l).

    Definition unknown_value (k : name) : data_value D := common (named M (unknown_nominal k)).

    Let Inside := stays_in_part _ _ _ _ _ _ _ States.

    Lemma visible_test t y v : in_part H M y -> alike y v -> atoms_pass (is_visible T) t = true -> true_at M (of_test t) y <-> meets_test t v.
    Proof. intros ? ? Visible. rewrite true_test. revert Visible. apply evaluated_alike. intros. eapply visible_agrees; eauto. Qed.

    Lemma shared_facts p : is_shared H p = true -> has_identity H = true /\ is_watched H p = true.
    Proof. unfold is_watched. intros E. rewrite E, orb_true_r. apply andb_prop in E. tauto. Qed.

    Lemma kept_is_kept p x y : kept_edge p x y -> keeps x y.
    Proof. intros [_ Kept]. destruct is_shared; [left|]; auto. Qed.

    Lemma open_edge p x y : is_data T p = true -> joins p x y -> is_fixed y \/ In y (if gathers H then pool else unknown_worlds) \/ In y (shared_witnesses x) -> kept_edge p x y.
    Proof. intros. assert (keeps_openly x y) by (split; [exists p|]; auto). split; auto. destruct is_shared; [|left]; auto. Qed.

    Lemma watched_value p x v : is_watched H p = true -> has_value p x v -> exists y, kept_edge p x y /\ value_for x y = v.
    Proof. intros ? [_ [|[]]]; [auto|congruence]. Qed.

    Lemma some_world p x v : has_value p x v -> exists y, joins p x y /\ (is_watched H p = true -> kept_edge p x y /\ value_for x y = v) /\
      forall t, sees H T p t = true -> true_at M (of_test t) y <-> meets_test t v.
    Proof.
      assert (Coarse : forall t y v, in_part H M y -> in_place G H D M y v -> atoms_pass (is_coarse T) t = true -> true_at M (of_test t) y <-> meets_test t v).
      { intros t y u ? ? Ok. rewrite true_test. revert Ok. apply evaluated_alike. intros. eapply coarse_agrees; eauto. }
      unfold sees. intros [Data [(y & Kept & <-)|(-> & y & l & ? & [r ?]%literal_known & ? & ->)]]; exists y.
      - assert (in_part H M y) by (eapply Inside; [|apply Kept]; auto). split; [apply Kept|]. split; auto. intros t. destruct is_watched; [apply visible_test|apply Coarse]; auto; apply Assigns.
      - assert (in_part H M y) by (eapply Inside; eauto). split; [auto|]. split; [discriminate|]. intros t. eapply Coarse, literal_in_place; eauto.
    Qed.

    Lemma demand_met d x : is_demanded H T d = true -> at_least (Npos (demanded d)) (serves d x) ->
      at_least (Npos (demanded d)) (fun v => has_value (demand_on d) x v /\ has_value (demand_also d) x v /\ meets_test (demand_test d) v).
    Proof.
      unfold is_demanded. rewrite !andb_true_iff. intros [[[[[On Also] Shares] Identity] Visible] Listed%(existsb_detects _ _ _ demand_detects)] Many%Enough.
      apply in_group, in_map_iff in Listed as (? & [= _ ->] & Listed).
      assert (Kept : forall p y, is_data T p = true -> (is_shared H p = true -> is_shared H (demand_on d) = true) -> joins p x y -> In y (witness x d) -> kept_edge p x y).
      { intros p y ? Shared ? ?. destruct (is_shared H p) eqn:E.
        - apply open_edge; auto. right. right. apply in_flat_map. exists d. split; auto. apply filter_In. auto.
        - split; auto. rewrite E. right. split; [exists p|apply in_flat_map]; eauto. }
      assert (Value : forall y, serves d x y /\ In y (witness x d) ->
        has_value (demand_on d) x (value_for x y) /\ has_value (demand_also d) x (value_for x y) /\ meets_test (demand_test d) (value_for x y)).
      { intros y [(? & ? & ?) ?]. split; [|split]; [split; auto; left; exists y; split; auto; apply Kept; auto..|].
        - intros E. rewrite E in Shares. auto.
        - eapply visible_test; eauto using own_alike. eapply (proj1 Inside); eauto. }
      apply orb_prop in Identity as [One%Pos.eqb_eq|Identity].
      { destruct (at_least_some _ _ Many) as [y ?]; [lia|]. rewrite One. apply at_least_1. eauto. }
      revert Many. apply (at_least_along (fun y v => value_for x y = v)); [eauto|].
      intros y z v [[] ?] [[] ?] <- E. apply (own_differ _ _ Assigns Identity x); auto; apply (kept_is_kept (demand_on d)); auto.
    Qed.

    Lemma shared_value p x z : is_data T p = true -> is_shared H p = true -> is_pooled z ->
      (has_value p x (common z) -> joins p x z) /\ (is_fixed z \/ In z (if gathers H then pool else unknown_worlds) -> joins p x z -> has_value p x (common z)).
    Proof.
      intros Data Shared Pooled. destruct (shared_facts _ Shared) as [Identity Watched]. pose proof (own_is_common _ _ Assigns Identity x) as Same. split.
      - intros (y & [? Open] & E)%watched_value; auto. rewrite Shared in Open. apply Same in E; subst; auto.
      - intros ? ?. assert (Kept : kept_edge p x z) by (apply open_edge; tauto). split; auto. left. exists z. split; auto.
        destruct Kept as [_ Open]. rewrite Shared in Open. apply Same; auto.
    Qed.

    Lemma part_carries sign c x : data_part_ok H T sign c = true -> carries sign (true_at M (of_concept c) x) (data_member has_value unknown_value c x).
    Proof.
      destruct c as [| | | | | | |n p t|p q|p k|k t|]; try discriminate; cbn [data_part_ok data_member of_concept]; rewrite !andb_true_iff.
      - intros [Data Ok]. destruct sign; cbn [carries].
        + destruct given_literal as [l|] eqn:Given.
          2: { intros Many. eapply at_least_mono; [|apply (demand_met _ x Ok)]; [simpl; tauto|]. revert Many. apply at_least_mono. unfold serves. simpl. tauto. }
          assert (n = 1%positive /\ t = VAtom OfLiteral l) as [-> ->] by (destruct n, t as [[]| |]; simpl in Given; split; congruence).
          intros (y & Edge & Has)%true_some. apply at_least_1. exists (literal_value D l). split; [split; auto|reflexivity].
          apply orb_prop in Ok as [Compared|[? ?%negb_true_iff]%andb_prop]; [left|right; split; [|exists y, l]; auto].
          pose proof (proj1 Inside _ _ _ Data Edge). exists y. split; [apply open_edge; auto; left; left; eauto|]. apply (own_alike _ _ Assigns x y); auto.
        + apply andb_prop in Ok as [Sees [->%Pos.eqb_eq|Watched]%orb_prop].
          * intros (v & (y & ? & _ & Test)%some_world & ?%(Test _ Sees))%at_least_1. apply true_some. exists y. auto.
          * apply (at_least_along (fun v y => value_for x y = v)); [|congruence].
            intros v [(y & ? & [_ ?]%(fun F => F Watched) & Test)%some_world ?%(Test _ Sees)]. exists y. auto.
      - intros [[P Q] Ok]. destruct sign; cbn [carries].
        + intros (y & ? & ?). apply (demand_met _ x), at_least_some in Ok as (v & ? & ? & _); [eauto|easy|]. apply at_least_1. exists y. easy.
        + rewrite !andb_true_iff in Ok. destruct Ok as [[Identity Wp] Wq]. intros (v & (y & Y & <-)%watched_value & (z & Z & E)%watched_value); auto.
          apply (own_differ _ _ Assigns Identity) in E; eauto using kept_is_kept. subst. exists y. split; [apply Y|apply Z].
      - intros [[Data Shared] Listed%in_names]. apply (in_map (fun k => named M (unknown_nominal k))) in Listed. apply carries_iff. rewrite true_some.
        destruct (shared_value p x (named M (unknown_nominal k)) Data Shared) as [Out Back]; [right; apply in_or_app; auto|].
        split; [intros (? & ? & ->); apply Back; auto; right; destruct gathers; [apply in_or_app|]; auto|intros ?%Out; eexists; split; [|reflexivity]; auto].
      - intros [[Data ->] Visible] (y & _ & E & ? & _)%true_some. apply (visible_test _ y); auto; rewrite (E : y = _); [apply Inside, Data|apply Assigns].
    Qed.

    Lemma chosen_are_values : are_values has_value unknown_value.
    Proof.
      split; [intros p x v []; auto|apply part_carries| |].
      - unfold data_inclusion_ok. intros p q Ok Sub x v [_ Has]. rewrite !andb_true_iff in Ok. destruct Ok as [[[_ Data] Watched] Shared]. split; auto.
        destruct Has as [(y & Kept & E)|(Blind & y & l & ? & ?)]; [left; exists y|right; rewrite Blind in Watched; destruct (is_watched H q); [easy|eauto 6]].
        split; auto. split; [apply Sub, Kept|]. destruct (is_shared H q); [|eauto using kept_is_kept]. destruct Kept as [_ Kept]. simpl in Shared. rewrite Shared in Kept. auto.
      - intros p x v Named (y & ? & Kept & Test)%some_world. exists y. split; auto. split; auto. intros Shared q u Data Also _.
        destruct (shared_facts _ Shared) as [Identity [[_ Open] <-]%Kept]. rewrite Shared in Open.
        assert (Pooled : is_pooled y) by (destruct (open_is_pooled _ _ Open); auto; right; apply in_or_app; right; apply in_flat_map; eauto).
        rewrite (proj2 (own_is_common _ _ Assigns Identity _ _ _ Open Pooled) eq_refl). destruct (shared_value q u y Data Also Pooled) as [? Back].
        split; auto. intros Gathers. rewrite Gathers in Back. auto.
    Qed.
  End Witnesses.

  Theorem values_exist : exists has_value unknown, are_values has_value unknown.
  Proof.
    destruct (choice (fun '(x, d) ys => size_of ys <= Npos (demanded d) /\
      (at_least (Npos (demanded d)) (serves d x) -> at_least (Npos (demanded d)) (fun y => serves d x y /\ In y ys)))) as [witness Good].
    { intros [x d]. destruct (classic (at_least (Npos (demanded d)) (serves d x))) as [(ys & ? & ? & ?)|]; [exists ys|exists []; easy].
      split; [unfold size_of; lia|]. exists ys. auto. }
    destruct (assignment (fun x d => witness (x, d))) as (common & value_for & Assigns); [intros x d; apply (Good (x, d))|].
    do 2 eexists. eapply (chosen_are_values (fun x d => witness (x, d))); [..|exact Assigns]; intros x d; apply (Good (x, d)).
  Qed.
End Choice.
