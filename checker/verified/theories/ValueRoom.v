(** * In a model of the statements about values, each world is like enough true values *)

From Coq Require Import Arith.
From Cpdl Require Import Basics Map Terms Graded Rolling Owl Concepts Cardinals Transfer Exclusions ValueStatements ValueWorlds.

Section Definitions.
  Variables (rank : name -> nat) (definitions : list (name * value_test)) (D : datatype_map).

  Definition is_earlier (t : name) (k : value_kind) (n : name) : bool := match k with OfDefinition => rank n <? rank t | _ => true end.

  Hypotheses (Once : NoDup (map fst definitions)) (Ordered : forall t r, In (t, r) definitions -> atoms_pass (is_earlier t) r = true).

  Fixpoint defined_within (depth : nat) (t : name) (v : data_value D) : Prop :=
    match depth with O => False | S depth => exists r, In (t, r) definitions /\ evaluated (value_has D (defined_within depth) v) r end.

  Definition as_defined (t : name) := defined_within (S (rank t)) t.

  Lemma lower_ranks t r v (P Q : name -> data_value D -> Prop) : In (t, r) definitions ->
    (forall u, rank u < rank t -> P u v <-> Q u v) -> evaluated (value_has D P v) r <-> evaluated (value_has D Q v) r.
  Proof. intros Ok%Ordered Same. revert Ok. apply evaluated_alike. intros [] n Lower; try reflexivity. apply Same, Nat.ltb_lt, Lower. Qed.

  Lemma defined_stable v : forall j k t, rank t < j -> rank t < k -> defined_within j t v -> defined_within k t v.
  Proof.
    enough (Both : forall j k t, rank t < j -> rank t < k -> defined_within j t v <-> defined_within k t v) by (intros j k t; apply Both).
    induction j as [|j IH]; intros [|k] t ? ?; try lia.
    split; intros (r & Listed & Holds); exists r; split; auto; revert Holds; apply (lower_ranks _ _ _ _ _ Listed); intros; [symmetry|]; apply IH; lia.
  Qed.

  Lemma definitions_hold t r v : In (t, r) definitions -> as_defined t v <-> evaluated (value_has D as_defined v) r.
  Proof.
    intros Listed. rewrite (lower_ranks _ _ _ as_defined (defined_within (rank t)) Listed) by (split; apply defined_stable; lia).
    split; [|exists r; auto]. intros (s & Also & ?). injection (nodup_keys fst _ _ _ Once Listed Also eq_refl) as ->. auto.
  Qed.
End Definitions.

Lemma both_pass f g : forall t, atoms_pass f t = true -> atoms_pass g t = true -> atoms_pass (fun k n => f k n && g k n) t = true.
Proof.
  fix IH 1. intros [k n|t|ts]; simpl; [intros -> ->; auto|apply IH|]. induction ts as [|t ts Later]; simpl; auto.
  intros []%andb_prop []%andb_prop. rewrite IH, Later; auto.
Qed.

Section Room.
  Variables (G : partition) (H : value_hints) (definitions : list (name * value_test)) (people : N) (D : datatype_map).
  Variables (defined : name -> data_value D -> Prop) (M : structure).
  Notation T := (tables_of G H none_foreign definitions).
  Notation compared := (compared_in G H none_foreign definitions).
  Notation is_region r := (In r (map fst (region_sizes G))).
  Notation is_open r := (In r (flat_map snd (keyword_datatypes G))).

  (** Outside the part, a world counts as one with no region. *)
  Definition in_part (y : world M) : Prop := match part_guard H with Some g => valuation M (part_atom g) y | None => True end.
  Notation carries_atom k n y := (in_part y /\ valuation M (value_atom k n) y).

  Record states_values : Prop := {
    regions_given : cuts G D;
    others_given : at_least many (fun v => forall r, ~ in_region D r v);
    hints_passed : values_checked G H none_foreign definitions people;
    values_stated : forall y, Forall (fun f => true_at M f y) (value_statements G H T);
    values_chained : forall r p x y, In r (region_sizes G) -> is_bounded (about_region H (fst r)) = true -> In p (data_list H) ->
      relation M (data_action p) x y -> relation M any_value_action x y;
    definitions_stated : forall t r, In (t, r) definitions -> atoms_pass (is_earlier (definition_rank H) t) r = true /\
      (forall y, valuation M (value_atom OfDefinition t) y <-> true_at M (of_test r) y) /\ forall v, defined t v <-> evaluated (value_has D defined v) r
  }.

  Hypothesis States : states_values.
  Let Given := regions_given States.
  Let Checked := hints_passed States.

  Lemma stays_in_part : (forall p x y, is_data T p = true -> relation M (data_action p) x y -> in_part y) /\
    forall k, mem (unknown_set T) k = true -> in_part (named M (unknown_nominal k)).
  Proof.
    pose proof (fun y => proj1 (proj1 (Forall_app _ _ _) (values_stated States y))) as All. unfold guarding, in_part in *. destruct part_guard as [g|]; auto.
    setoid_rewrite Forall_app in All. setoid_rewrite Forall_map in All. setoid_rewrite Forall_forall in All. split.
    - intros p x y Listed%in_names ?. apply NNPP. intros ?. apply (proj1 (All x) _ Listed), (true_some M (data_symbol p) (GNot (gprop (part_atom g)))). exists y. auto.
    - intros k Listed%in_names. apply (proj1 (true_implies _ _ _ _) (proj2 (All _) _ Listed)). reflexivity.
  Qed.

  Lemma stated y :
    is_stated region_leaf M y (region_tree H) /\
    (forall d ks rs, In (d, ks, rs) (own_types G H) -> in_part y -> valuation M (value_atom OfDatatype d) y <-> true_at M (type_meaning H d ks) y) /\
    (forall l r, In (l, r) (literal_regions G) -> carries_atom OfLiteral l y -> true_at M (literal_meaning G T l r) y) /\
    forall j k, In (j, k) (keyword_implications G) -> valuation M (value_atom OfDatatype j) y -> valuation M (value_atom OfDatatype k) y.
  Proof.
    assert (Open : forall n f, true_at M (guarded H n f) y -> in_part y -> true_at M f y).
    { intros n f. unfold guarded, in_part. destruct (part_guard H), (is_unguarded H n); rewrite ?true_implies; auto. }
    pose proof (values_stated States y) as All. unfold value_statements in All. rewrite !Forall_app, !Forall_map in All.
    destruct All as (_ & ? & Types & Lits & _ & _ & Implied). rewrite Forall_forall in Implied, Types, Lits. split; [|split; [|split]]; auto.
    - intros d ks rs Holds%Types Inside. apply Open in Holds; auto. rewrite true_iff in Holds. apply Holds.
    - intros l r Holds%Lits []. apply Open in Holds; auto. rewrite true_implies in Holds. auto.
    - intros j k Holds%Implied. rewrite true_implies in Holds. apply Holds.
  Qed.

  Lemma literal_has_region l r y : In (l, r) (literal_regions G) -> carries_atom OfLiteral l y -> carries_atom OfRegion r y.
  Proof. intros Lies Has. split; [apply Has|]. apply (stated y) with (2 := Has), true_literal in Lies. apply Lies. Qed.

  Lemma region_stated r n y : In (r, n) (region_sizes G) -> let hint := about_region H r in
    is_stated literal_leaf M y (literal_tree hint) /\
    (has_identity H = true -> forall l, In l (compared r) -> carries_atom OfLiteral l y -> y = named M (literal_nominal l)) /\
    (forall names, spare_names hint = Some names -> carries_atom OfRegion r y ->
      (exists l, In l (compared r) /\ carries_atom OfLiteral l y) \/ In y (map (fun k => named M (spare_nominal k)) names)) /\
    (is_bounded hint = true -> true_at M (bounding H T (r, n)) y).
  Proof.
    intros Listed hint. pose proof (values_stated States y) as All. unfold value_statements in All. rewrite !Forall_app, Forall_flat_map in All.
    destruct All as (_ & _ & _ & _ & _ & All & _). eapply Forall_forall in All; [|apply Listed]. unfold region_statements in All. cbn [fst] in All. fold hint in All.
    rewrite !Forall_app in All. destruct All as (? & One & Lists & Bounds). split; [|split; [|split]]; auto.
    - intros E l Hl [_ Has]. rewrite E, Forall_map, Forall_forall in One. apply (true_implies M (gvalue OfLiteral l) (gnominal _)); [apply One|]; auto.
    - intros names E [Inside Region]. rewrite E in Lists. apply Forall_inv in Lists. unfold listing_values in Lists. rewrite true_implies, true_any in Lists.
      destruct (Lists Region) as (? & [(l & <- & ?)%in_map_iff|(k & <- & ?)%in_map_iff]%in_app_iff & ?); [eauto|right; apply in_map_iff; exists k; auto].
    - intros E. rewrite E in Bounds. apply (Forall_inv Bounds).
  Qed.

  Lemma one_region r s y : is_region r -> is_region s -> carries_atom OfRegion r y -> carries_atom OfRegion s y -> r = s.
  Proof.
    rewrite <- (regions_are_leaves _ _ _ _ _ Checked). intros R S [] []. destruct (stated y) as ([Apart _]%stated_means & _).
    destruct (pairwise_in _ _ _ _ Apart R S) as [|[[]|[]]]; auto.
  Qed.

  Definition is_compared (l : name) : Prop := mem (compared_set T) l = true.

  Lemma compared_iff l : is_compared l <-> exists r n, In (r, n) (region_sizes G) /\ In l (compared r).
  Proof. unfold is_compared. etransitivity; [apply in_names|]. rewrite in_flat_map. split; [intros ([] & ?)|intros (r & n & ?); exists (r, n)]; eauto. Qed.

  Definition has_keywords (y : world M) (v : data_value D) : Prop := forall k, In k (keywords G) -> valuation M (value_atom OfDatatype k) y <-> in_datatype D k v.

  Definition in_place (y : world M) (v : data_value D) : Prop :=
    (forall r, is_region r -> carries_atom OfRegion r y <-> in_region D r v) /\ forall r, is_region r -> is_open r -> in_region D r v -> has_keywords y v.

  Definition alike (y : world M) (v : data_value D) : Prop :=
    in_place y v /\ forall l, is_compared l -> carries_atom OfLiteral l y <-> v = literal_value D l.

  Lemma same_place r y v : is_region r -> carries_atom OfRegion r y -> in_region D r v -> (is_open r -> has_keywords y v) -> in_place y v.
  Proof.
    intros R Has Lies ?. split; intros s S; [split; intros Also|intros ? Also].
    - rewrite (one_region s r y); auto.
    - rewrite (regions_apart _ _ Given s r v); auto.
    - assert (s = r) as -> by (apply (regions_apart _ _ Given s r v); auto). auto.
  Qed.

  Lemma literal_in_place l r y : In (l, r) (literal_regions G) -> carries_atom OfLiteral l y -> in_place y (literal_value D l).
  Proof.
    intros Lies Has. apply (same_place r); [eapply Checked, Lies|eapply literal_has_region; eauto|apply Given, Lies|].
    intros Long%(literals_signed _ _ _ _ _ Checked _ _ Lies) k Listed. apply (stated y) with (2 := Has), true_literal in Lies as [Signs _].
    assert (exists sign, In (k, sign) (combine (keywords G) (signs_of T l))) as [sign Signed].
    { revert Long Listed. generalize (signs_of T l). clear. induction (keywords G) as [|j ks IH]; intros [|b signs]; simpl; try easy.
      intros ? [->|Later]; eauto. destruct (IH signs); eauto with arith. }
    rewrite (Signs _ _ Signed). symmetry. eapply signs_lie; eauto.
  Qed.

  Lemma literal_alike l y : is_compared l -> carries_atom OfLiteral l y -> alike y (literal_value D l).
  Proof.
    intros (r & n & Listed & [L Lies]%in_compared)%compared_iff Has. split; [eauto using literal_in_place|].
    intros k (s & m & ? & [K ?]%in_compared)%compared_iff. split; [intros Also|intros E; eapply (literals_differ _ _ Given) in E; subst; eauto].
    assert (s = r) as -> by (apply (one_region _ _ y); [eapply Checked|eapply Checked|eapply literal_has_region..]; eauto).
    destruct (region_stated _ _ y Listed) as [[Apart _]%stated_means _], Has, Also. destruct (pairwise_in _ _ _ _ Apart L K) as [<-|[[]|[]]]; auto.
  Qed.

  (** ** Tests *)

  Lemma coarse_agrees y v k n : in_part y -> in_place y v -> is_coarse T k n = true -> valuation M (value_atom k n) y <-> value_has D defined v k n.
  Proof.
    intros Inside [Place Keywords]. destruct k; try discriminate; intros Listed%in_names; [|apply Place in Listed; simpl in *; tauto].
    apply in_map_iff in Listed as ([[d ks] rs] & <- & Own). destruct (types_covered _ _ _ _ _ Checked _ _ _ Own) as (Known & Exact & Leaves), (stated y) as (Tree & Types & _).
    cbn [fst value_has]. rewrite (Types _ _ _ Own Inside), true_type, (own_types_lie _ _ _ _ _ _ Given Own).
    assert (Region : forall t r, In t (cover H d) -> In r (leaves_of t) -> is_region r).
    { intros ? r (way & <- & _)%in_map_iff Leaf%subtree_leaves. rewrite <- (regions_are_leaves _ _ _ _ _ Checked). auto. }
    assert (Top : forall t, In t (cover H d) -> true_at M (top_of region_leaf t) y <-> exists r, In r (leaves_of t) /\ in_region D r v).
    { intros t Part. apply (forallb_in Exact) in Part as E. pose proof (fun r Leaf => Place r (Region t r Part Leaf)) as Same. apply in_map_iff in Part as (way & <- & _).
      destruct (stated_means _ _ _ _ (subtree_stated _ _ _ way _ Tree)) as (_ & Up & Down). rewrite true_top.
      split; [intros (r & Leaf & ?)%(Down E)|intros (r & Leaf & ?); apply Up]; exists r; split; auto; apply (Same _ Leaf); auto. }
    assert (Covers : (exists t, In t (cover H d) /\ true_at M (top_of region_leaf t) y) <-> exists r, In r rs /\ in_region D r v).
    { rewrite <- Leaves. setoid_rewrite in_flat_map. split; [intros (t & Part & (r & ? & ?)%(Top _ Part))|intros (r & (t & ? & ?) & ?); exists t; rewrite Top]; eauto. }
    rewrite Covers. clear Covers. enough (Same : (exists r, In r rs /\ in_region D r v) -> forall k, In k ks -> valuation M (value_atom OfDatatype k) y <-> in_datatype D k v).
    { split; intros [All Lies]; split; auto; intros k ?; apply (Same Lies); auto. }
    intros (r & Has & Lies) k Listed. apply in_app_or in Own as [(? & [= _ <- _] & _)%in_map_iff|Own]; [easy|]. apply (Keywords r); auto.
    - rewrite <- Leaves in Has. apply in_flat_map in Has as (t & ? & ?). eauto.
    - apply in_flat_map. exists (d, ks, rs). auto.
  Qed.

  Lemma visible_agrees y v k n : in_part y -> alike y v -> is_visible T k n = true -> valuation M (value_atom k n) y <-> value_has D defined v k n.
  Proof.
    intros Inside [Place Literal].
    assert (Plain : forall k n, k <> OfDefinition -> is_visible T k n = true -> valuation M (value_atom k n) y <-> value_has D defined v k n).
    { intros [] ? ?; try easy; try apply (coarse_agrees _ _ _ _ Inside Place). intros ?%Literal. simpl in *. tauto. }
    destruct k; try (apply Plain; discriminate). induction n as [t IH] using (induction_ltof1 _ (definition_rank H)).
    intros ([? r] & E & Listed)%in_names%in_map_iff. simpl in E. subst. cbn [value_has]. destruct (definitions_stated States _ _ Listed) as (Ordered & -> & ->).
    rewrite true_test. apply (evaluated_alike _ _ _) with (2 := both_pass _ _ _ (defined_visibly _ _ _ _ _ Checked _ _ Listed) Ordered).
    intros [] u [Visible Lower]%andb_prop; try (apply Plain; [discriminate|apply Visible]). apply IH, Visible. apply Nat.ltb_lt, Lower.
  Qed.

  (** ** Room *)

  Definition successor (x y : world M) : Prop := exists p, is_data T p = true /\ relation M (data_action p) x y.

  (** Its region has no more worlds than values, or it is a literal. *)
  Definition is_fixed (y : world M) : Prop :=
    (exists l, is_compared l /\ carries_atom OfLiteral l y) \/
    exists r n names, In (r, n) (region_sizes G) /\ spare_names (about_region H r) = Some names /\ carries_atom OfRegion r y.

  Lemma few_fixed : has_identity H = true -> exists ys, forall y, is_fixed y -> In y ys.
  Proof.
    intros Identity. exists (flat_map (fun r => map (fun l => named M (literal_nominal l)) (compared (fst r)) ++
      match spare_names (about_region H (fst r)) with Some names => map (fun k => named M (spare_nominal k)) names | None => [] end) (region_sizes G)).
    assert (Literal : forall r n l y, In (r, n) (region_sizes G) -> In l (compared r) -> carries_atom OfLiteral l y ->
      In y (map (fun l => named M (literal_nominal l)) (compared r))).
    { intros r n l y Listed ? ?. apply in_map_iff. exists l. split; auto. symmetry. apply (region_stated _ _ y Listed); auto. }
    intros y [(l & (r & n & Listed & ?)%compared_iff & ?)|(r & n & names & Listed & E & Region)]; apply in_flat_map; exists (r, n); rewrite in_app_iff; cbn [fst]; split; eauto.
    rewrite E. destruct (region_stated _ _ y Listed) as (_ & _ & Lists & _). destruct (Lists _ E Region) as [(? & ? & ?)|]; eauto.
  Qed.

  Definition has_values (y : world M) (k : N) : Prop :=
    (1 <= k)%N /\ at_least k (alike y) /\
    (has_identity H = true -> at_most k (twin alike y) \/
      (forall z, twin alike y z -> ~ is_fixed z) /\ (shared_need H people <= k)%N /\
      ((own_need H people <= k)%N \/ forall x, at_most k (fun z => successor x z /\ twin alike y z))).

  Lemma room y : exists k, has_values y k.
  Proof.
    assert (Regions : forall z r, twin alike y z -> is_region r -> carries_atom OfRegion r z <-> carries_atom OfRegion r y).
    { intros z r (v & [[Y _] _] & [[Z _] _]) R. rewrite (Y _ R), (Z _ R). reflexivity. }
    assert (Literals : forall z l, twin alike y z -> is_compared l -> carries_atom OfLiteral l z <-> carries_atom OfLiteral l y).
    { intros z l (v & [_ Y] & [_ Z]) L. rewrite (Y _ L), (Z _ L). reflexivity. }
    assert (Roomy : forall k bounded, is_roomy H (shared_need H people) (own_need H people) k bounded = true ->
      (1 <= k)%N /\ (has_identity H = true -> (shared_need H people <= k)%N /\ ((own_need H people <= k)%N \/ bounded = true))).
    { intros k bounded [?%N.leb_le Rest]%andb_prop. split; auto. intros E. rewrite E in Rest. cbn [implb] in Rest. rewrite andb_true_iff, orb_true_iff, !N.leb_le in Rest. auto. }
    assert (Region : forall r n, In (r, n) (region_sizes G) -> is_region r) by (intros r n; apply (in_map fst)).
    destruct (classic (exists l, is_compared l /\ carries_atom OfLiteral l y)) as [(l & L & Has)|Plain].
    { exists 1%N. repeat split; [easy|apply at_least_1; eauto using literal_alike|]. left. apply (at_most_of_list _ _ [named M (literal_nominal l)]); [|easy].
      intros z Twin. left. symmetry. apply (Literals _ _ Twin L) in Has. apply compared_iff in L as (r & n & Listed & ?). apply (region_stated _ _ z Listed); auto. }
    assert (NoLiteral : forall z r n l, twin alike y z -> In (r, n) (region_sizes G) -> In l (compared r) -> ~ carries_atom OfLiteral l z).
    { intros z r n l Twin ? ?. assert (L : is_compared l) by (apply compared_iff; eauto). rewrite (Literals _ _ Twin L). eauto. }
    assert (Unfixed : (forall r n, In (r, n) (region_sizes G) -> carries_atom OfRegion r y -> spare_names (about_region H r) = None) ->
      forall z, twin alike y z -> ~ is_fixed z).
    { intros None z Twin [(l & (r & n & ? & ?)%compared_iff & ?)|(r & n & ? & Listed & E & Has)]; [eapply NoLiteral; eauto|].
      apply (Regions _ _ Twin) in Has; eauto. rewrite (None _ _ Listed Has) in E. discriminate. }
    destruct (classic (exists r n, In (r, n) (region_sizes G) /\ carries_atom OfRegion r y)) as [(r & n & Listed & Has)|Outside].
    2: { exists many. destruct (Roomy _ _ (others_roomy _ _ _ _ _ Checked)) as [? Needs]. repeat split; auto.
      - apply (at_least_mono _ _ _) with (2 := others_given States). intros v E. split; [split|].
        + intros ? ([r n] & <- & ?)%in_map_iff. split; [intros; destruct Outside; eauto|intros []%E].
        + intros r _ _ []%E.
        + intros l L. split; [intros; destruct Plain; eauto|]. intros ->. apply compared_iff in L as (r & _ & _ & [_ []%(literals_lie _ _ Given)%E]%in_compared).
      - intros [? [|]]%Needs; [|discriminate]. right. repeat split; auto. apply Unfixed. intros. destruct Outside. eauto. }
    exists (spare_in H T (r, n)). assert (Enough : at_least (spare_in H T (r, n)) (alike y)).
    { assert (Values : at_least n (fun v => in_region D r v /\ (is_open r -> has_keywords y v))).
      { destruct (classic (is_open r)) as [Open|]; [|apply (at_least_mono _ _ _) with (2 := has_enough _ _ Given _ _ Listed); tauto].
        pose proof (regions_ok _ _ _ _ _ Checked _ Listed) as Ok. unfold region_ok in Ok. rewrite !andb_true_iff in Ok. destruct Ok as [[[[[Size _] _] _] _] _].
        cbn [open_set tables_of fst snd] in Size. rewrite (proj2 (in_names _ _) Open) in Size. apply orb_prop in Size as [->%N.eqb_eq| ->%N.eqb_eq]; [|apply at_least_0].
        apply in_flat_map in Open as ([[d ks] rs] & Own & Open).
        apply (at_least_mono _ _ _) with (2 := keywords_combine _ _ Given _ _ _ _ (fun k => valuation M (value_atom OfDatatype k) y) Own Open Listed ltac:(apply stated)). intros v []. auto. }
      apply (at_least_without _ _ (map (literal_value D) (compared r))) in Values. rewrite size_map in Values. revert Values. apply at_least_mono.
      intros v [[E ?] Spare]. split; [eauto using same_place|].
      intros l L. split; [intros; destruct Plain; eauto|]. intros ->. destruct Spare. apply in_map. apply compared_iff in L as (s & m & ? & L).
      replace r with s; auto. apply in_compared in L as [_ ?%(literals_lie _ _ Given)]. eapply regions_apart; eauto. }
    destruct (region_checked _ _ _ _ _ Checked _ _ Listed) as (_ & _ & _ & _ & Ok). destruct spare_names as [names|] eqn:E.
    - destruct Ok as (_ & Size & _). split; [|split; auto].
      + destruct (region_stated _ _ y Listed) as (_ & _ & Lists & _). destruct (Lists _ E Has) as [(l & ? & ?)|].
        * destruct Plain. exists l. rewrite compared_iff. eauto.
        * rewrite <- Size. destruct names; [easy|]. unfold size_of. simpl. lia.
      + left. apply (at_most_of_list _ _ (map (fun k => named M (spare_nominal k)) names)); [|rewrite size_map; lia]. intros z Twin.
        destruct (region_stated _ _ z Listed) as (_ & _ & Lists & _). destruct (Lists _ E) as [(l & ? & ?)|]; auto; [apply Regions; eauto|exfalso; eapply NoLiteral; eauto].
    - destruct (Roomy _ _ Ok) as [? Needs]. repeat split; auto. intros [? Own]%Needs. right. repeat split; auto.
      { apply Unfixed. intros s m ? ?. replace s with r; eauto using one_region. }
      destruct Own as [|Bounded]; auto. right. intros x Many. apply (region_stated _ _ x Listed); auto. cbn [true_at]. rewrite N.succ_pos_spec.
      revert Many. apply at_least_mono. intros z [(p & Data%in_names & ?) Twin]. split.
      + apply (values_chained States (r, n) p); auto.
      + assert (Also : carries_atom OfRegion r z) by (apply (Regions _ r Twin); eauto).
        split; [apply Also|]. apply all_mapped, all_in_map. intros l ? ?. apply (NoLiteral z r n l); tauto.
  Qed.
End Room.
