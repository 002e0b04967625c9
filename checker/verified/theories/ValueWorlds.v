(** * The statements about values hold wherever worlds stand for true values *)

From Cpdl Require Import Basics Map Terms Graded Rolling Owl Concepts Cardinals Transfer Exclusions ValueStatements.

Section Names.
  Variables (C : common_hints) (D : datatype_map).

  Definition is_unlisted (r : name) (v : data_value D) : Prop := in_region D r v /\ ~ In v (map (literal_value D) (leaves_of (literal_tree (about_region C r)))).

  Definition names_spares (value : name -> data_value D) : Prop := forall r names, spare_names (about_region C r) = Some names ->
    NoDup names -> (forall k, In k names -> spare_home C k = r) -> at_most (size_of names) (is_unlisted r) -> forall v, is_unlisted r v -> exists k, In k names /\ value k = v.

  Lemma spare_values : exists value, names_spares value.
  Proof.
    edestruct (ClassicalEpsilon.choice (fun r f => forall names, spare_names (about_region C r) = Some names -> NoDup names /\ at_most (size_of names) (is_unlisted r) ->
      forall v, is_unlisted r v -> exists k, In k names /\ f k = v)) as [f Names].
    - intros r. destruct (spare_names (about_region C r)) as [names|]; [|exists (literal_value D); discriminate].
      destruct (classic (NoDup names /\ at_most (size_of names) (is_unlisted r))) as [[Differ Few]|]; [|exists (literal_value D); intros ? [= <-]; tauto].
      destruct (naming (literal_value D 1%positive) _ Differ _ Few) as [f ?]. exists f. intros ? [= <-]. auto.
    - exists (fun k => f (spare_home C k) k). intros r names E ? Home ? v Spare. destruct (Names _ _ E ltac:(auto) _ Spare) as (k & ? & ?). exists k. rewrite Home; auto.
  Qed.
End Names.

Section Spare.
  Variables (G : partition) (H : value_hints) (foreign : foreign_names) (definitions : list (name * value_test)) (people : N) (D : datatype_map).
  Hypotheses (Given : cuts G D) (Checked : values_checked G H foreign definitions people).
  Notation T := (tables_of G H foreign definitions).
  Notation compared := (compared_in G H foreign definitions).

  Definition is_spare (r : name) (v : data_value D) : Prop := in_region D r v /\ ~ In v (map (literal_value D) (compared r)).

  Lemma region_checked r n : In (r, n) (region_sizes G) -> let hint := about_region H r in let t := literal_tree hint in
    NoDup (leaves_of t) /\ (forall l, In l (leaves_of t) -> exists s, In (l, s) (literal_regions G)) /\
    groups_known literal_leaf (group_members H) t = true /\ (is_bounded hint = true -> (n < many)%N) /\
    match spare_names hint with
    | Some names => (n < many)%N /\ size_of names = spare_in H T (r, n) /\ NoDup names /\ forall k, In k names -> spare_home H k = r
    | None => is_roomy H (shared_need H people) (own_need H people) (spare_in H T (r, n)) (is_bounded hint) = true
    end.
  Proof.
    intros Ok%(regions_ok _ _ _ _ _ Checked). unfold region_ok in Ok. cbn [fst snd] in Ok. rewrite !andb_true_iff in Ok.
    destruct Ok as [[[[[_ ?] Known] ?] Bounded] Rest]. repeat split; auto using all_differ_nodup.
    - intros l ?. eapply literal_known, (forallb_in Known). auto.
    - intros E. rewrite E in Bounded. apply N.ltb_lt, Bounded.
    - destruct spare_names; auto. rewrite !andb_true_iff, N.ltb_lt, N.eqb_eq, forallb_forall in Rest. setoid_rewrite Pos.eqb_eq in Rest.
      intuition auto using all_differ_nodup.
  Qed.

  Lemma few_spare r n : In (r, n) (region_sizes G) -> (n < many)%N -> at_most (spare_in H T (r, n)) (is_spare r).
  Proof.
    intros Listed ?. unfold spare_in. rewrite <- (size_map (literal_value D)). apply at_most_without; [| |apply Given; auto].
    - assert (Differ : NoDup (compared r)) by apply NoDup_filter, (region_checked _ _ Listed).
      assert (Lie : forall l, In l (compared r) -> In (l, r) (literal_regions G)) by apply in_compared.
      change (NoDup (map (literal_value D) (compared r))). induction Differ as [|l ls New]; simpl in *; constructor; auto.
      intros (k & E & ?)%in_map_iff. apply (literals_differ _ _ Given _ _ r r) in E; subst; auto.
    - intros ? (l & <- & ?%in_compared)%in_map_iff. apply Given. tauto.
  Qed.

  Lemma spares_named value r n names : names_spares H D value -> In (r, n) (region_sizes G) -> spare_names (about_region H r) = Some names ->
    forall v, is_spare r v -> exists k, In k names /\ value k = v.
  Proof.
    intros Names Listed E v [Region Spare]. destruct (region_checked _ _ Listed) as (_ & Known & _ & _ & Ok). rewrite E in Ok. destruct Ok as (Small & Size & ? & ?).
    apply (Names r); auto.
    - rewrite Size. apply (at_most_mono _ _ _) with (2 := few_spare _ _ Listed Small). intros u [? N]. split; auto.
      intros (l & <- & [? _]%in_compared)%in_map_iff. apply N, in_map. auto.
    - split; auto. intros (l & <- & Leaf)%in_map_iff. destruct (Known _ Leaf) as [s Lies]. apply Spare, in_map, in_compared. split; auto.
      rewrite (regions_apart _ _ Given r s (literal_value D l)); auto; [apply (in_map fst _ _ Listed)|eapply Checked, Lies|apply Given, Lies].
  Qed.

  Variables (M : structure) (defined : name -> data_value D -> Prop) (of_value : data_value D -> world M) (value_at : world M -> data_value D).
  Hypothesis Atoms : forall k n w, valuation M (value_atom k n) w <-> value_has D defined (value_at w) k n.
  Hypothesis OneWorld : forall w r, in_region D r (value_at w) -> w = of_value (value_at w).
  Hypothesis Groups : forall k w g ns, group_members H g = map (fun n => Proposition (value_atom k n)) ns ->
    valuation M (group_atom g) w <-> exists n, In n ns /\ valuation M (value_atom k n) w.
  Hypothesis Literals : forall l, named M (literal_nominal l) = of_value (literal_value D l).
  Variable spare : name -> data_value D.
  Hypotheses (Spares : names_spares H D spare) (Placed : forall k, named M (spare_nominal k) = of_value (spare k)).
  Hypothesis Guards : forall g w, valuation M (part_atom g) w.

  Lemma test_reads t w : true_at M (of_test t) w <-> evaluated (value_has D defined (value_at w)) t.
  Proof.
    rewrite true_test. apply (evaluated_alike (fun _ _ => true)); auto. revert t. fix IH 1.
    intros [| |ts]; simpl; auto. induction ts; simpl; [|rewrite IH]; auto.
  Qed.

  Lemma true_value k n w : true_at M (gvalue k n) w <-> value_has D defined (value_at w) k n.
  Proof. apply Atoms. Qed.

  Lemma region_statements_hold r n w : In (r, n) (region_sizes G) -> Forall (fun f => true_at M f w) (region_statements H T (r, n)).
  Proof.
    intros Listed. destruct (region_checked _ _ Listed) as (Differ & Known & ? & Bounded & _).
    unfold region_statements. cbn [fst]. rewrite !Forall_app. repeat split.
    - apply (apart_stated literal_leaf _ _ (group_members H)); auto; [apply (Groups OfLiteral)|]. apply pairwise_nodup; auto.
      intros l k [? ?]%Known [? ?]%Known N [L%(Atoms OfLiteral) K%(Atoms OfLiteral)]. simpl in L, K. apply N. eapply literals_differ; eauto. congruence.
    - destruct has_identity; auto. apply Forall_map, Forall_forall. intros l [_ Lies]%in_compared. apply true_implies. intros E%true_value.
      simpl in *. rewrite Literals, <- E. apply (OneWorld _ r). rewrite E. apply Given, Lies.
    - destruct spare_names as [names|] eqn:E; constructor; auto. apply true_implies. intros Region%true_value. apply true_any.
      cases (In (value_at w) (map (literal_value D) (compared r))).
      + apply in_map_iff in H1 as (l & ? & ?). exists (gvalue OfLiteral l). rewrite true_value. simpl. auto using in_or_app, in_map.
      + destruct (spares_named _ _ _ _ Spares Listed E (value_at w)) as (k & ? & Is); [split; auto|]. exists (gnominal (spare_nominal k)).
        split; [apply in_or_app; right; apply in_map_iff; eauto|]. simpl. rewrite Placed, Is. eauto.
    - destruct is_bounded; constructor; auto. unfold bounding. set (f := GAnd _). cbn [true_at]. rewrite N.succ_pos_spec. intros Many.
      assert (Spare : forall y, true_at M f y -> is_spare r (value_at y)).
      { intros y Holds. subst f. rewrite true_and in Holds. split; [apply (true_value OfRegion), Holds; simpl; auto|].
        intros (l & ? & ?)%in_map_iff. apply (Holds (GNot (gvalue OfLiteral l))); [right; apply in_map_iff; eauto|]. apply true_value. simpl. auto. }
      apply (few_spare _ _ Listed); auto. revert Many. apply (at_least_along (fun y v => v = value_at y)); [intros y []; eauto|].
      intros y z ? [_ [Y%OneWorld _]%Spare] [_ [Z%OneWorld _]%Spare]. congruence.
  Qed.

  Lemma guard_is_idle n f w : true_at M f w -> true_at M (guarded H n f) w.
  Proof. unfold guarded. destruct (part_guard H), (is_unguarded H n); rewrite ?true_implies; auto. Qed.

  Theorem value_statements_hold w : Forall (fun f => true_at M f w) (value_statements G H T).
  Proof.
    unfold value_statements. rewrite !Forall_app, !Forall_map, !Forall_flat_map. repeat split.
    - unfold guarding. destruct part_guard as [g|]; auto. rewrite Forall_app, !Forall_map, !Forall_forall.
      split; intros ? _; [intros (y & _ & [])%true_some|apply true_implies; intros _]; apply Guards.
    - apply (apart_stated region_leaf _ _ (group_members H)); [apply (Groups OfRegion)|apply Checked|].
      unfold leaves_apart. rewrite (regions_are_leaves _ _ _ _ _ Checked). apply pairwise_nodup; [apply Checked|].
      intros r s ? ? N [R%(Atoms OfRegion) S%(Atoms OfRegion)]. apply N, (regions_apart _ _ Given _ _ (value_at w)); auto.
    - apply Forall_forall. intros [[d ks] rs] Own. destruct (types_covered _ _ _ _ _ Checked _ _ _ Own) as (_ & _ & Leaves). apply guard_is_idle.
      assert (Top : forall t, In t (cover H d) -> true_at M (top_of region_leaf t) w <-> has_leaf region_leaf M w t).
      { intros ? (way & <- & _)%in_map_iff. rewrite true_top. apply (known_top _ _ _ (group_members H)); [apply (Groups OfRegion)|apply subtree_known, Checked]. }
      rewrite true_iff, true_value, true_type. cbn [value_has]. rewrite (own_types_lie _ _ _ _ _ _ Given Own), <- Leaves. setoid_rewrite (Atoms OfDatatype). apply and_iff_compat_l. split.
      + intros (r & (t & ? & ?)%in_flat_map & ?). exists t. split; auto. apply Top; auto. exists r. split; auto. apply (Atoms OfRegion). auto.
      + intros (t & Part & (r & ? & ?%(Atoms OfRegion))%(Top _ Part)). exists r. rewrite in_flat_map. eauto.
    - apply Forall_forall. intros [l r] ?. apply guard_is_idle. rewrite true_implies, true_literal, true_value, (Atoms OfRegion). setoid_rewrite (Atoms OfDatatype).
      cbn [value_has]. intros ->. split; [intros k sign; apply signs_lie, Given|apply Given; auto].
    - apply Forall_forall. intros [l d] (r & rs & ? & Listed & ?)%(literals_typed _ _ _ _ _ Checked). rewrite true_implies, !true_value. simpl. intros ->.
      apply (datatypes_lie _ _ Given _ _ Listed). eauto using literals_lie.
    - apply Forall_forall. intros [r n]. apply region_statements_hold.
    - apply Forall_forall. intros [j k] ?. rewrite true_implies, !true_value. apply Given. auto.
  Qed.
End Spare.
