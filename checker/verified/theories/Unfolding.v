(** * A well-formed folded model has an unfolding *)

From Coq Require Import Wf_nat.
From Cpdl Require Import Basics Map Keys Terms Counting Regions Graph.

(** Links between the same two sites have been joined already, and a single site's links to
    itself made into loops. *)
Record shape := {
  layout : tree positive;
  copied_sites : region;
  links : list model_link;
  loops : trie (list symbol);
  (** Each copied site has a link from one of lower rank. *)
  ranks : trie positive;
  root : positive
}.

(** Each leaf has the key that ends exactly at it. [path] puts the way to [t] before a key. *)
Fixpoint is_laid_out (t : tree positive) (path : positive -> positive) : bool :=
  match t with
  | Leaf w => Pos.eqb w (path xH)
  | Fork l r => is_laid_out l (fun k => path (xO k)) && is_laid_out r (fun k => path (xI k))
  end.

Lemma laid_out t : forall path k, is_laid_out t path = true -> leaf_at t k = path (way_to t k).
Proof.
  induction t as [|l L r R]; simpl; intros path k H; [apply pos_detects, H|].
  apply andb_prop in H as [Hl Hr]. destruct k; [apply (R _ _ Hr)|apply (L _ _ Hl)..].
Qed.

Section Shape.
  Variable F : shape.

  Definition is_copied : positive -> bool := member (copied_sites F).
  Definition in_layout (w : positive) : bool := Pos.eqb (leaf_at (layout F) w) w.
  Definition is_single_site (w : positive) : bool := in_layout w && negb (is_copied w).
  Definition rank (w : positive) : positive := match get (ranks F) w with Some r => r | None => xH end.

  Definition neighbour_of (w : positive) (t : tie) : neighbour :=
    match t with
    | Itself => {| origin := t; kin := Same; peer := w; letters := under (loops F) w ++ map flip (under (loops F) w) |}
    | Outward k =>
        {| origin := t; kin := if is_copied (link_target k) then Children (link_times k) else Single;
           peer := link_target k; letters := link_letters k |}
    | Inward k =>
        {| origin := t; kin := if is_copied (link_target k) then Parent else if is_copied (link_source k) then Many else Single;
           peer := link_source k; letters := map flip (link_letters k) |}
    end.

  Definition ties : Dense.table (list tie) :=
    fold_left (fun all k => Dense.file (Dense.file all (key_of (link_source k)) (Outward k)) (key_of (link_target k)) (Inward k)) (links F) Dense.blank.

  Definition graph_of : graph :=
    let all := ties in
    let all := map_tree (fun w => (w, map (neighbour_of w) (Itself :: Dense.under all (key_of w)))) (layout F) in
    let by_letter := map_tree fan_of all in
    {| sites := all; copied := copied_sites F; fans := by_letter; carriers := carriers_of by_letter |}.

  (** A link to a single site is told by its other end, and any other by its number. *)
  Definition tie_key (n : neighbour) : positive :=
    match origin n, kin n with
    | Itself, _ => xH
    | Outward k, Children _ => (link_number k)~0~1
    | Inward k, Parent => (link_number k)~1~1
    | _, _ => (peer n)~0
    end%positive.

  Definition site_is_sound '((w, ns) : site) : bool :=
    (given keys <- distinct (map tie_key ns) Empty;
        forallb (fun n => negb ((is_child n || is_parent n) && mem keys (peer n)~0)) ns)
    && (negb (is_copied w) || existsb (fun n => is_parent n && Pos.ltb (rank (peer n)) (rank w)) ns).

  Definition link_is_sound (k : model_link) : bool :=
    in_layout (link_source k) && in_layout (link_target k)
    && (is_copied (link_target k) || negb (Pos.eqb (link_source k) (link_target k))).

  Definition checked_graph : option graph :=
    let G := graph_of in
    require is_single_site (root F) && forallb link_is_sound (links F) && every_leaf site_is_sound (sites G)
            && is_laid_out (layout F) id;
    Some G.

  (** ** The copies *)

  Inductive lineage := Top_of (w : positive) | Child_of (p : lineage) (k : model_link) (i : nat).

  Definition ends_at (c : lineage) : positive := match c with Top_of w => w | Child_of _ k _ => link_target k end.

  Fixpoint depth (c : lineage) : nat := match c with Top_of _ => O | Child_of p _ _ => S (depth p) end.

  Fixpoint exists_in (c : lineage) : Prop :=
    match c with
    | Top_of w => is_single_site w = true
    | Child_of p k i =>
        exists_in p /\ In k (links F) /\ link_source k = ends_at p /\ is_copied (link_target k) = true /\
        i < Pos.to_nat (link_times k)
    end.

  Definition copy_of := sig exists_in.
  Definition home (x : copy_of) : positive := ends_at (proj1_sig x).

  Definition joined (k : model_link) (x y : lineage) : Prop :=
    ends_at x = link_source k /\
    if is_copied (link_target k) then exists i, y = Child_of x k i else y = Top_of (link_target k).

  Definition tied (t : tie) (x y : lineage) : Prop :=
    match t with Itself => y = x | Outward k => joined k x y | Inward k => joined k y x end.

  Definition through (n : neighbour) (x y : copy_of) : Prop := tied (origin n) (proj1_sig x) (proj1_sig y).

  Definition touches (w : positive) (t : tie) : Prop :=
    match t with
    | Itself => True
    | Outward k => In k (links F) /\ link_source k = w
    | Inward k => In k (links F) /\ link_target k = w
    end.

  Lemma copy_exists (x : copy_of) : exists_in (proj1_sig x).
  Proof. apply proj2_sig. Qed.

  Lemma same_copy (x y : copy_of) : proj1_sig x = proj1_sig y -> x = y.
  Proof. destruct x, y. simpl. intros ->. f_equal. apply proof_irrelevance. Qed.

  Lemma joined_ends k x y : joined k x y -> ends_at x = link_source k /\ ends_at y = link_target k.
  Proof. intros [? H]. destruct is_copied; [destruct H|]; subst; auto. Qed.

  Lemma single_is_top c : exists_in c -> is_copied (ends_at c) = false -> c = Top_of (ends_at c).
  Proof. destruct c; simpl; auto. intuition congruence. Qed.

  Notation G := graph_of.

  Lemma is_site_iff w : is_site G w <-> in_layout w = true.
  Proof. unfold is_site, in_layout. simpl. rewrite leaf_at_map, Pos.eqb_eq. reflexivity. Qed.

  Lemma in_neighbours_at w n : In n (neighbours G w) <->
    exists t, neighbour_of (leaf_at (layout F) w) t = n /\ touches (leaf_at (layout F) w) t.
  Proof.
    unfold neighbours. cbn [sites graph_of]. rewrite leaf_at_map. cbn [snd]. rewrite in_map_iff.
    enough (E : forall v t, In t (Itself :: Dense.under ties (key_of v)) <-> touches v t) by (setoid_rewrite E; reflexivity).
    intros v t. cbn [In]. unfold ties.
    rewrite (fold_collects (fun all => In t (Dense.under all (key_of v))) (fun k => (key_of v, t) = (key_of (link_source k), Outward k) \/ (key_of v, t) = (key_of (link_target k), Inward k)))
      by (intros; rewrite !Dense.in_file; tauto).
    split; [intros [<-|[[]|(k & ? & [[= -> ->]|[= -> ->]])]]; simpl; auto|]. destruct t as [|k|k]; auto; intros [? <-]; eauto 6.
  Qed.

  Lemma in_neighbours w n : in_layout w = true -> In n (neighbours G w) <-> exists t, neighbour_of w t = n /\ touches w t.
  Proof. intros E%Pos.eqb_eq. rewrite in_neighbours_at, E. reflexivity. Qed.

  Hypotheses (Root : is_single_site (root F) = true) (Links : forallb link_is_sound (links F) = true)
    (Sites : every_leaf site_is_sound (sites G) = true) (Layout : is_laid_out (layout F) id = true).

  Lemma link_ends k : In k (links F) -> in_layout (link_source k) = true /\ in_layout (link_target k) = true /\
    (is_copied (link_target k) = false -> link_source k <> link_target k).
  Proof.
    intros [[]%andb_prop K]%(forallb_in Links)%andb_prop. repeat split; auto. intros E. rewrite E in K.
    apply Pos.eqb_neq, negb_true_iff, K.
  Qed.

  Lemma home_in_layout x : in_layout (home x) = true.
  Proof. destruct x as [[w|p k i] H]; simpl in H; [apply (andb_prop _ _ H)|apply link_ends, H]. Qed.

  Lemma site_sound w : in_layout w = true -> site_is_sound (w, neighbours G w) = true.
  Proof.
    intros E%is_site_iff. generalize (every_leaf_at Sites w). unfold neighbours, is_site in *.
    destruct (leaf_at (sites G) w). cbn [fst snd] in *. subst. auto.
  Qed.

  Lemma top_copy w : in_layout w = true -> is_copied w = false -> exists x : copy_of, proj1_sig x = Top_of w.
  Proof.
    intros A B. assert (H : exists_in (Top_of w)) by (simpl; unfold is_single_site; rewrite A, B; auto).
    exists (exist _ _ H). auto.
  Qed.

  Lemma child_copy (x : copy_of) k i : In k (links F) -> link_source k = home x -> is_copied (link_target k) = true ->
    i < Pos.to_nat (link_times k) -> exists y : copy_of, proj1_sig y = Child_of (proj1_sig x) k i.
  Proof.
    intros. assert (E : exists_in (Child_of (proj1_sig x) k i)) by (simpl; auto using copy_exists).
    exists (exist _ _ E). auto.
  Qed.

  Lemma follow_link (x : copy_of) k : In k (links F) -> link_source k = home x ->
    exists y : copy_of, joined k (proj1_sig x) (proj1_sig y).
  Proof.
    intros Hk Source. unfold joined. destruct is_copied eqn:C.
    - destruct (child_copy x k O) as [y]; eauto. lia.
    - destruct (top_copy (link_target k)) as [y]; eauto. apply link_ends, Hk.
  Qed.

  Lemma some_copy w : in_layout w = true -> exists x, home x = w.
  Proof.
    induction w as [w IH] using (induction_ltof1 _ (fun w => Pos.to_nat (rank w))). intros Site.
    destruct (is_copied w) eqn:C; [|destruct (top_copy w) as [x E]; auto; exists x; unfold home; rewrite E; auto].
    destruct (andb_prop _ _ (site_sound _ Site)) as [_ H]. rewrite C in H.
    apply existsb_exists in H as (n & (t & <- & Touch)%in_neighbours & [Up Lower%Pos.ltb_lt]%andb_prop); auto.
    destruct t as [|k|k]; unfold is_parent in Up; simpl in *; [easy|destruct (is_copied (link_target k)); easy|].
    destruct Touch as [Hk <-], (IH (link_source k)) as [x ?]; [unfold ltof; lia|apply link_ends, Hk|].
    destruct (follow_link x k) as [y [_ ?]%joined_ends]; eauto.
  Qed.

  Definition the_copy (w : positive) : copy_of :=
    match bool_dec (is_single_site w) true with
    | left H => exist _ (Top_of w) H
    | right _ => exist _ (Top_of (root F)) Root
    end.

  Lemma at_home x n : In n (neighbours G (home x)) <-> exists t, neighbour_of (home x) t = n /\ touches (home x) t.
  Proof. apply in_neighbours, home_in_layout. Qed.

  Lemma onto_target k (y : copy_of) : is_copied (link_target k) = false -> home y = link_target k ->
    forall x, ends_at x = link_source k -> joined k x (proj1_sig y).
  Proof. intros C E x ?. split; auto. rewrite C. rewrite <- E in *. apply single_is_top; auto using copy_exists. Qed.

  Lemma through_onto w n y : in_layout w = true -> In n (neighbours G w) -> is_child n = false -> home y = peer n ->
    exists x, home x = w /\ through n x y.
  Proof.
    intros Site ([|k|k] & <- & Touch)%in_neighbours; auto; unfold is_child, through; simpl; [eauto|..];
      destruct Touch as [Hk <-].
    - destruct is_copied eqn:C; [discriminate|]. destruct (some_copy _ Site) as [x ?]. eauto using onto_target.
    - intros _ E. destruct (follow_link y k) as [x J]; auto. exists x. split; auto. apply (joined_ends _ _ _ J).
  Qed.

  Lemma through_kin x n y : In n (neighbours G (home x)) ->
    match kin n with
    | Same => through n x y <-> y = x
    | Single => home y = peer n -> through n x y
    | Children _ => through n x y -> depth (proj1_sig x) < depth (proj1_sig y)
    | Parent => through n x y -> depth (proj1_sig y) < depth (proj1_sig x)
    | Many => True
    end.
  Proof.
    intros ([|k|k] & <- & Touch)%at_home; unfold through; simpl; [split; [apply same_copy|congruence]|..];
      destruct Touch as [Hk E], (is_copied (link_target k)) eqn:C.
    1, 3: unfold joined; rewrite C; intros [_ [i ->]]; simpl; lia.
    - auto using onto_target.
    - destruct (is_copied (link_source k)); auto using onto_target.
  Qed.

  Lemma keys_differ x : NoDup (map tie_key (neighbours G (home x))) /\
    forall n m, In n (neighbours G (home x)) -> In m (neighbours G (home x)) ->
      is_child n || is_parent n = true -> tie_key m <> xO (peer n).
  Proof.
    destruct (andb_prop _ _ (site_sound _ (home_in_layout x))) as [H _].
    destruct distinct as [keys|] eqn:D; [|discriminate]. apply distinct_spec in D as (? & _ & Keys). split; auto.
    intros n m Hn%(forallb_in H) Hm Family E. rewrite Family, <- E, (proj2 (Keys _)) in Hn; auto using in_map. discriminate.
  Qed.

  Lemma through_peer x n y : In n (neighbours G (home x)) -> through n x y -> home y = peer n.
  Proof.
    intros ([|k|k] & <- & _)%at_home; unfold through, home; simpl; [congruence|intros []%joined_ends; auto..].
  Qed.

  (** The ways in which a neighbour can reach a copy. Each has its own form of key. *)
  Lemma through_cases x n y : In n (neighbours G (home x)) -> through n x y ->
    tie_key n = xH /\ y = x \/ tie_key n = xO (peer n) /\ y <> x \/ is_child n || is_parent n = true /\ exists k i,
      tie_key n = (link_number k)~0~1%positive /\ proj1_sig y = Child_of (proj1_sig x) k i \/
      tie_key n = (link_number k)~1~1%positive /\ proj1_sig x = Child_of (proj1_sig y) k i.
  Proof.
    intros ([|k|k] & <- & Touch)%at_home; unfold through, tie_key, is_child, is_parent; simpl; [auto using same_copy|..];
      intros J; destruct (joined_ends _ _ _ J), (link_ends k (proj1 Touch)) as (_ & _ & Differ); destruct J as [_ J];
      right; destruct (is_copied (link_target k)).
    1, 3: destruct J; eauto 8.
    all: left; split; [destruct (is_copied (link_source k)); auto|intros ->; apply Differ; congruence].
  Qed.

  Lemma through_apart x n m y : In n (neighbours G (home x)) -> In m (neighbours G (home x)) ->
    through n x y -> through m x y -> n = m.
  Proof.
    intros Hn Hm N M. destruct (keys_differ x) as [Distinct Family]. apply (nodup_keys _ _ _ _ Distinct Hn Hm).
    assert (Peer : peer n = peer m) by (rewrite <- (through_peer x n y), <- (through_peer x m y); auto).
    pose proof (Family n m Hn Hm) as A. pose proof (Family m n Hm Hn) as B.
    destruct (through_cases _ _ _ Hn N) as [[? E]|[[? E]|(Fn & k & i & [[? E]|[? E]])]],
      (through_cases _ _ _ Hm M) as [[? E']|[[? E']|(Fm & k' & i' & [[? E']|[? E']])]];
      try congruence; try (destruct (A Fn); congruence); try (destruct (B Fm); congruence);
      subst; repeat match goal with H : proj1_sig _ = _ |- _ => apply (f_equal depth) in H; simpl in H end; lia.
  Qed.

  Definition number_of (y : copy_of) : nat := match proj1_sig y with Child_of _ _ i => i | _ => O end.

  Lemma enough_children (x : copy_of) k : In k (links F) -> link_source k = home x -> is_copied (link_target k) = true ->
    forall j, j <= Pos.to_nat (link_times k) ->
    at_least (N.of_nat j) (fun y : copy_of => exists i, i < j /\ proj1_sig y = Child_of (proj1_sig x) k i).
  Proof.
    intros Hk Source C. induction j as [|j IH]; intros Le; [apply at_least_0|].
    replace (N.of_nat (S j)) with (N.of_nat j + 1)%N by lia.
    eapply at_least_mono; [|apply at_least_join; [|apply IH; lia|apply at_least_1, (child_copy x k j); auto]]; simpl.
    - intros y [(i & ? & ?)|]; eauto.
    - intros y (i & ? & ->) [=]. lia.
  Qed.

  Lemma through_least x n : In n (neighbours G (home x)) -> at_least (weight 1 n) (through n x).
  Proof.
    intros ([|k|k] & <- & Touch)%at_home; unfold through, weight; simpl; [apply at_least_1; eauto|..];
      destruct Touch as [Hk E], (is_copied (link_target k)) eqn:C.
    - replace (Npos (link_times k)) with (N.of_nat (Pos.to_nat (link_times k))) by lia.
      eapply at_least_mono; [|apply (enough_children x k); auto].
      intros y (i & _ & ?). split; auto. rewrite C. eauto.
    - apply at_least_1, follow_link; auto.
    - apply at_least_0.
    - destruct (some_copy (link_source k)) as [y ?]; [apply link_ends, Hk|].
      destruct (is_copied (link_source k)); apply at_least_1; eauto using onto_target.
  Qed.

  Lemma through_most x n i many : In n (neighbours G (home x)) -> is_parent n = false ->
    at_least i (through n x) -> (i <= many -> i <= weight many n)%N.
  Proof.
    assert (One : forall c, (forall y, through n x y -> proj1_sig y = c) -> at_least i (through n x) -> (i <= 1)%N).
    { intros c E. apply at_most_one. intros y z Y%E Z%E. apply same_copy. congruence. }
    intros ([|k|k] & <- & _)%at_home; unfold through, weight, is_parent in *; simpl in *; unfold joined in *;
      [|destruct (is_copied (link_target k))..]; try discriminate; intros _ Enough Le.
    - eauto.
    - apply (at_most_listed number_of (seq 0 (Pos.to_nat (link_times k)))) in Enough; unfold number_of.
      + rewrite seq_length in Enough. lia.
      + intros [y H] [_ [j E]]. simpl in E. subst. apply in_seq. simpl in *. lia.
      + intros y z [_ [a Y]] [_ [b Z]]. rewrite Y, Z. intros ->. apply same_copy. congruence.
    - eapply One; [|auto]. intros y [_ E]. exact E.
    - destruct (is_copied (link_source k)) eqn:C; auto. apply (One (Top_of (link_source k))); auto.
      intros y [E _]. rewrite <- E in *. apply single_is_top; auto using copy_exists.
  Qed.

  Lemma parent_is_inward x n : In n (neighbours G (home x)) -> is_parent n = true ->
    exists k, origin n = Inward k /\ link_target k = home x /\ is_copied (link_target k) = true.
  Proof.
    intros ([|k|k] & <- & Touch)%at_home; unfold is_parent; simpl; [easy|destruct is_copied; easy|].
    exists k. destruct Touch, (is_copied (link_target k)), (is_copied (link_source k)); easy.
  Qed.

  Lemma through_parent x : existsb is_parent (neighbours G (home x)) = true ->
    exists n y, In n (neighbours G (home x)) /\ is_parent n = true /\ through n x y.
  Proof.
    intros (n & Hn & Up)%existsb_exists. destruct (parent_is_inward _ _ Hn Up) as (j & _ & -> & C). clear Hn.
    setoid_rewrite at_home. destruct x as [[w|p k i] H]; unfold home, through, is_parent; simpl in *.
    { destruct (andb_prop _ _ H) as [_ K]. change (is_copied w = true) in C. rewrite C in K. discriminate. }
    pose proof H as (P & ? & ? & K & _). exists (neighbour_of (link_target k) (Inward k)), (exist _ p P).
    split; [exists (Inward k); simpl; auto|]. simpl. unfold joined. rewrite K. eauto.
  Qed.

  Lemma unfolds : unfolding G.
  Proof.
    refine {| copies := copy_of; site_of := home; via := through; height x := depth (proj1_sig x); only_copy := the_copy;
              via_peer := through_peer; via_kin := through_kin; via_apart := through_apart;
              via_least := through_least; via_most := through_most; has_parent := through_parent |}.
    - reflexivity.
    - reflexivity.
    - intros k. cbn [sites graph_of]. rewrite leaf_at_map, way_to_map. apply (laid_out _ _ _ Layout).
    - intros x. apply is_site_iff, home_in_layout.
    - intros w n ([|k|k] & <- & Touch)%in_neighbours_at; apply is_site_iff; [|apply link_ends, Touch..].
      apply Pos.eqb_eq. cbn [neighbour_of peer]. rewrite (laid_out _ _ w Layout) at 1. apply leaf_at_way.
    - intros w Site%is_site_iff. apply some_copy, Site.
    - intros w x Site%is_site_iff C. change (is_copied w = false) in C. unfold the_copy. destruct bool_dec as [|[]].
      + split; [intros <-|intros ->; auto]. apply same_copy, single_is_top; auto using copy_exists.
      + unfold is_single_site. rewrite Site, C. auto.
    - intros x n y s (t & <- & Touch)%at_home Via Letter.
      exists (neighbour_of (home y) match t with Itself => Itself | Outward k => Inward k | Inward k => Outward k end).
      rewrite at_home. unfold through, home in *. destruct t as [|k|k]; simpl in Via, Touch, Letter.
      + split; [exists Itself; simpl; auto|]. simpl. split; auto. rewrite Via, in_app_iff in *.
        destruct Letter as [|(r & <- & ?)%in_map_iff]; rewrite ?flip_flip; auto using in_map.
      + destruct (joined_ends _ _ _ Via). split; [exists (Inward k)|]; simpl; intuition auto using in_map.
      + destruct (joined_ends _ _ _ Via). apply in_map_iff in Letter as (r & <- & ?). rewrite flip_flip.
        split; [exists (Outward k)|]; simpl; intuition.
    - intros w n y Site%is_site_iff. apply through_onto, Site.
    - intros x. eapply NoDup_map_inv, keys_differ.
    - intros x. exists (neighbour_of (home x) Itself). split; auto. apply at_home. exists Itself. simpl. auto.
    - intros x n Hn C. change (is_copied (home x) = false) in C. destruct (is_parent n) eqn:Up; auto. destruct (parent_is_inward _ _ Hn Up) as (k & _ & E & ?). congruence.
    - intros x n m y z Hn Hm N M. unfold through.
      destruct (parent_is_inward _ _ Hn N) as (k & -> & _ & K), (parent_is_inward _ _ Hm M) as (j & -> & _ & J).
      simpl. unfold joined. rewrite K, J. intros [_ [? ?]] [_ [? ?]]. apply same_copy. congruence.
  Qed.
End Shape.

Theorem graph_unfolds F G : checked_graph F = Some G -> inhabited (unfolding G).
Proof.
  unfold checked_graph. destruct (_ && _) eqn:H; [|discriminate]. intros [= <-].
  apply andb_prop in H as [[[]%andb_prop ?]%andb_prop ?]. constructor. apply unfolds; auto.
Qed.

Lemma single_sites F G : checked_graph F = Some G -> is_single_site F (root F) = true /\
  forall w, is_single_site F w = true -> is_site G w /\ member (copied G) w = false.
Proof.
  unfold checked_graph. destruct (_ && _) eqn:H; [|discriminate]. intros [= <-].
  apply andb_prop in H as [[[]%andb_prop _]%andb_prop _]. split; auto. intros w [?%is_site_iff ?%negb_true_iff]%andb_prop. auto.
Qed.
