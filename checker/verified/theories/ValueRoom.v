(** * In a model of the statements about values, each world is like enough true values *)

From Coq Require Import Arith.
From Cpdl Require Import Basics Map Terms Graded Rolling Owl Concepts Cardinals Transfer Exclusions ValueStatements ValueWorlds.

Section Room.
  Variables (G : value_regions) (H : value_hints) (definitions : list (name * value_test)) (people : N) (D : datatype_map) (M : structure).
  Notation T := (tables_of G H definitions).
  Notation compared := (compared_in G H definitions).
  Notation carries_atom k n y := (valuation M (value_atom k n) y).
  Notation is_region r := (In r (map fst (region_sizes G))).

  Record states_values : Prop := {
    regions_given : describes G D;
    none_foreign : foreign_datatypes G = [];
    hints_passed : values_checked G H definitions people;
    values_stated : forall y, Forall (fun f => true_at M f y) (value_statements G H definitions T);
    values_chained : forall chain s, In (chain, s) (value_chains G H) -> forall x y, walks M chain x y -> edge M s x y
  }.

  Hypothesis States : states_values.
  Let Given := regions_given States.
  Let Checked := hints_passed States.

  Lemma stated y :
    (forall t r, In (t, r) definitions -> carries_atom OfDefinition t y <-> true_at M (of_test r) y) /\
    is_stated region_leaf M y (region_tree H) /\
    (forall d rs, In (d, rs) (own_types G H) -> carries_atom OfDatatype d y <-> true_at M (gany (map (top_of region_leaf) (cover H d))) y) /\
    (forall l r, In (l, r) (literal_regions G) -> carries_atom OfLiteral l y -> carries_atom OfRegion r y).
  Proof.
    pose proof (values_stated States y) as All. unfold value_statements in All. rewrite !Forall_app, !Forall_map in All.
    destruct All as (Defs & ? & Types & Lits & _). rewrite Forall_forall in Defs, Types, Lits. split; [|split; [|split]]; auto.
    - intros t r Holds%Defs. rewrite true_iff in Holds. apply Holds.
    - intros d rs Holds%Types. rewrite true_iff in Holds. apply Holds.
    - intros l r Holds%Lits. rewrite true_implies in Holds. apply Holds.
  Qed.

  Lemma region_stated r n y : In (r, n) (region_sizes G) -> let hint := about_region H r in
    is_stated literal_leaf M y (literal_tree hint) /\
    (has_identity H = true -> forall l, In l (compared r) -> carries_atom OfLiteral l y -> y = named M (literal_nominal l)) /\
    (forall names, spare_names hint = Some names -> carries_atom OfRegion r y ->
      (exists l, In l (compared r) /\ carries_atom OfLiteral l y) \/ In y (map (fun k => named M (spare_nominal k)) names)) /\
    (is_bounded hint = true -> true_at M (bounding H T (r, n)) y).
  Proof.
    intros Listed hint. pose proof (values_stated States y) as All. unfold value_statements in All. rewrite !Forall_app, Forall_flat_map in All.
    destruct All as (_ & _ & _ & _ & _ & All & _). eapply Forall_forall in All; [|apply Listed]. unfold region_statements in All. cbn [fst] in All. fold hint in All.
    rewrite !Forall_app in All. destruct All as (? & One & Lists & Bounds). repeat split; auto.
    - intros E l Hl. rewrite E, Forall_map, Forall_forall in One. apply (true_implies M (gvalue OfLiteral l) (gnominal _)), One, Hl.
    - intros names E Region. rewrite E in Lists. apply Forall_inv in Lists. unfold listing_values in Lists. rewrite true_implies, true_any in Lists.
      destruct (Lists Region) as (? & [(l & <- & ?)%in_map_iff|(k & <- & ?)%in_map_iff]%in_app_iff & ?); [eauto|right; apply in_map_iff; exists k; auto].
    - intros E. rewrite E in Bounds. apply (Forall_inv Bounds).
  Qed.

  Lemma one_region r s y : is_region r -> is_region s -> carries_atom OfRegion r y -> carries_atom OfRegion s y -> r = s.
  Proof.
    rewrite <- (regions_are_leaves _ _ _ _ Checked). intros R S ? ?. destruct (stated y) as (_ & [Apart _]%stated_means & _).
    destruct (pairwise_in _ _ _ _ Apart R S) as [|[[]|[]]]; auto.
  Qed.

  Definition is_compared (l : name) : Prop := mem (compared_set T) l = true.

  Lemma compared_iff l : is_compared l <-> exists r n, In (r, n) (region_sizes G) /\ In l (compared r).
  Proof. unfold is_compared. cbn [compared_set tables_of]. rewrite (none_foreign States). cbn [flat_map app]. rewrite in_names, in_flat_map. split; [intros ([] & ?)|intros (r & n & ?); exists (r, n)]; eauto. Qed.

  Definition in_place (y : world M) (v : data_value D) : Prop := forall r, is_region r -> carries_atom OfRegion r y <-> region_of D v = Some r.

  Definition alike (y : world M) (v : data_value D) : Prop :=
    in_place y v /\ forall l, is_compared l -> carries_atom OfLiteral l y <-> v = literal_value D l.

  Lemma same_place r y v : is_region r -> carries_atom OfRegion r y -> region_of D v = Some r -> in_place y v.
  Proof. intros ? ? E s ?. rewrite E. split; [intros; f_equal; eauto using one_region|congruence]. Qed.

  Lemma literal_in_place l r y : In (l, r) (literal_regions G) -> carries_atom OfLiteral l y -> in_place y (literal_value D l).
  Proof. intros. apply (same_place r); [eapply Checked|eapply stated|apply Given]; eauto. Qed.

  Lemma literal_alike l y : is_compared l -> carries_atom OfLiteral l y -> alike y (literal_value D l).
  Proof.
    intros (r & n & Listed & [L Lies]%in_compared)%compared_iff Has. split; [eauto using literal_in_place|].
    intros k (s & m & ? & [K ?]%in_compared)%compared_iff. split; [intros Also|intros E; eapply (literals_differ _ _ Given) in E; subst; eauto].
    assert (s = r) as -> by (apply (one_region _ _ y); [eapply Checked|eapply Checked|eapply (stated y)..]; eauto).
    destruct (region_stated _ _ y Listed) as [[Apart _]%stated_means _]. destruct (pairwise_in _ _ _ _ Apart L K) as [<-|[[]|[]]]; auto.
  Qed.

  (** ** Tests *)

  Fixpoint defined_within (depth : nat) (t : name) (v : data_value D) : Prop :=
    match depth with O => False | S depth => exists r, In (t, r) definitions /\ evaluated (value_has D (defined_within depth) v) r end.

  Definition as_defined (t : name) := defined_within (S (definition_rank H t)) t.

  Lemma lower_ranks t r v (P Q : name -> data_value D -> Prop) : In (t, r) definitions ->
    (forall u, definition_rank H u < definition_rank H t -> P u v <-> Q u v) -> evaluated (value_has D P v) r <-> evaluated (value_has D Q v) r.
  Proof.
    intros Ok%(defined_in_order _ _ _ _ Checked) Same. revert Ok. apply evaluated_alike.
    intros [] n [_ Lower]%andb_prop; try reflexivity. apply Same, Nat.ltb_lt, Lower.
  Qed.

  Lemma defined_stable v : forall j k t, definition_rank H t < j -> definition_rank H t < k -> defined_within j t v -> defined_within k t v.
  Proof.
    enough (Both : forall j k t, definition_rank H t < j -> definition_rank H t < k -> defined_within j t v <-> defined_within k t v) by (intros j k t; apply Both).
    induction j as [|j IH]; intros [|k] t ? ?; try lia.
    split; intros (r & Listed & Holds); exists r; split; auto; revert Holds; apply (lower_ranks _ _ _ _ _ Listed); intros; [symmetry|]; apply IH; lia.
  Qed.

  Lemma definitions_hold t r v : In (t, r) definitions -> as_defined t v <-> evaluated (value_has D as_defined v) r.
  Proof.
    intros Listed. rewrite (lower_ranks _ _ _ as_defined (defined_within (definition_rank H t)) Listed) by (split; apply defined_stable; lia).
    split; [|exists r; auto]. intros (s & Also & ?). injection (nodup_keys fst _ _ _ (defined_once _ _ _ _ Checked) Listed Also eq_refl) as ->. auto.
  Qed.

  Lemma coarse_agrees y v k n : in_place y v -> is_coarse T k n = true -> carries_atom k n y <-> value_has D as_defined v k n.
  Proof.
    intros Place. destruct k; try discriminate; intros Listed%in_names; [rewrite (none_foreign States) in Listed; cbn [map app] in Listed|apply Place, Listed].
    apply in_map_iff in Listed as ([d rs] & <- & Own). destruct (types_covered _ _ _ _ Checked _ _ Own) as [Exact Leaves], (stated y) as (_ & Tree & Types & _).
    cbn [fst value_has]. rewrite (Types _ _ Own), true_any. apply filter_In in Own as [Listed _]. rewrite (datatypes_lie _ _ Given _ _ Listed), <- Leaves.
    assert (Top : forall t, In t (cover H d) -> true_at M (top_of region_leaf t) y <-> exists r, In r (leaves_of t) /\ region_of D v = Some r).
    { intros t Part. apply (forallb_in Exact) in Part as E. apply in_map_iff in Part as (way & <- & _).
      destruct (stated_means _ _ _ _ (subtree_stated _ _ _ way _ Tree)) as (_ & Up & Down). rewrite true_top.
      assert (Same : forall r, In r (leaves_of (subtree way (region_tree H))) -> carries_atom OfRegion r y <-> region_of D v = Some r).
      { intros r Leaf%subtree_leaves. apply Place. rewrite <- (regions_are_leaves _ _ _ _ Checked). auto. }
      split; [intros (r & Leaf & ?)%(Down E)|intros (r & Leaf & ?); apply Up]; exists r; split; auto; apply (Same _ Leaf); auto. }
    split.
    - intros (? & (t & <- & Part)%in_map_iff & (r & ? & ?)%(Top _ Part)). exists r. rewrite in_flat_map. eauto.
    - intros (r & (t & ? & ?)%in_flat_map & ?). exists (top_of region_leaf t). split; [auto using in_map|apply Top; eauto].
  Qed.

  Lemma visible_agrees y v k n : has_data H = true -> alike y v -> is_visible T k n = true -> carries_atom k n y <-> value_has D as_defined v k n.
  Proof.
    intros Data [Place Literal].
    assert (Plain : forall k n, k <> OfDefinition -> is_visible T k n = true -> carries_atom k n y <-> value_has D as_defined v k n).
    { intros [] ? ?; try easy; try apply (coarse_agrees _ _ _ _ Place). apply Literal. }
    destruct k; try (apply Plain; discriminate). induction n as [t IH] using (induction_ltof1 _ (definition_rank H)).
    intros ([? r] & E & Listed)%in_names%in_map_iff. simpl in E. subst. cbn [value_has].
    rewrite (proj1 (stated y) _ _ Listed), (definitions_hold _ _ _ Listed), true_test. apply (evaluated_alike _ _ _) with (2 := defined_in_order _ _ _ _ Checked _ _ Listed).
    unfold may_define. rewrite Data. intros [] u [Visible Lower]%andb_prop; try (apply Plain; [discriminate|apply Visible]). apply IH, Visible. apply Nat.ltb_lt, Lower.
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
    { intros z r (v & [Y _] & [Z _]) R. rewrite (Y _ R), (Z _ R). reflexivity. }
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
    2: { exists many. destruct (Roomy _ _ (others_roomy _ _ _ _ Checked)) as [? Needs]. repeat split; auto.
      - apply (at_least_mono _ _ _) with (2 := has_others _ _ Given). intros v E. split.
        + intros ? ([r n] & <- & ?)%in_map_iff. rewrite E. split; [intros; destruct Outside; eauto|discriminate].
        + intros l L. split; [intros; destruct Plain; eauto|]. intros ->. apply compared_iff in L as (r & _ & _ & [_ ?%(literals_lie _ _ Given)]%in_compared). congruence.
      - intros [? [|]]%Needs; [|discriminate]. right. repeat split; auto. apply Unfixed. intros. destruct Outside. eauto. }
    exists (spare_in H T (r, n)). assert (Enough : at_least (spare_in H T (r, n)) (alike y)).
    { apply (at_least_mono _ _ _) with (2 := enough_spare G H definitions D Given _ _ Listed). intros v [E Spare]. split; [eauto using same_place|].
      intros l L. split; [intros; destruct Plain; eauto|]. intros ->. destruct Spare. apply in_map. apply compared_iff in L as (s & _ & _ & L).
      replace r with s; auto. apply in_compared in L as [_ ?%(literals_lie _ _ Given)]. congruence. }
    destruct (region_checked _ _ _ _ Checked _ _ Listed) as (_ & _ & _ & _ & Ok). destruct spare_names as [names|] eqn:E.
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
      + apply (values_chained States [data_symbol p]); [|simpl; eauto]. unfold value_chains.
        rewrite (proj2 (existsb_exists _ _)) by (exists (r, n); auto). apply in_map_iff. eauto.
      + split; [apply (Regions _ r Twin); eauto|]. apply all_mapped, all_in_map. intros l. eapply NoLiteral; eauto.
  Qed.
End Room.
