(** * One step along a relation, by the edges with its letters alone

    A site may have thousands of neighbours, and most sites have no edge with a given letter. *)

From Cpdl Require Import Basics Map Literals Automata Terms Counting Regions Graph Search Routes Neighbours.

Fixpoint each_spoke (f : positive -> neighbour -> bool) (ns : spokes) : bool :=
  match ns with NoSpoke => true | Spoke w n rest => f w n && each_spoke f rest end.

Fixpoint each_along (wanted : set) (f : positive -> neighbour -> bool) (own : fan) : bool :=
  match own with NoBlade => true | Blade k ns rest => (negb (mem wanted k) || each_spoke f ns) && each_along wanted f rest end.

Lemma each_along_blades wanted f own : each_along wanted f own = true <->
  forall k ns w n, In (k, ns) (blades own) -> In (w, n) (spoke_list ns) -> mem wanted k = true -> f w n = true.
Proof.
  assert (Spokes : forall ns, each_spoke f ns = true <-> forall w n, In (w, n) (spoke_list ns) -> f w n = true).
  { induction ns as [|v m ns IH]; simpl; [easy|]. rewrite andb_true_iff, IH. split; [intros [] w n [[= <- <-]|]|]; auto. }
  induction own as [|j ms own IH]; simpl; [easy|]. rewrite andb_true_iff, orb_true_iff, negb_true_iff, Spokes, IH. split.
  - intros [First ?] k ns w n [[= <- <-]|] ? ?; [destruct First; [congruence|auto]|eauto].
  - intros All. split; [destruct (mem wanted j) eqn:?|]; eauto.
Qed.

Definition converses (letters : set) : set := match letters with Branch l v r => Branch r v l | Empty => Empty end.

Lemma mem_converses letters s : mem (converses letters) (symbol_key (flip s)) = mem letters (symbol_key s).
Proof. destruct letters, s; reflexivity. Qed.

Section Steps.
  Variable G : graph.

  (** The sites that are next to the region, by a neighbour that has one of the letters and passes the test. *)
  Definition peers (wanted : set) (follow : neighbour -> bool) (R : region) : region :=
    let table := put Empty 1 {| tries := []; goes := map_trie (fun _ => [xH]) wanted |} in
    layer (hops G follow (exits_at table 1) (carrying wanted (carriers G) R Nowhere)) 1.

  Variable nr : near.

  Definition staying (R : region) : region := if stays nr then R else Nowhere.

  (** The part of a region that the relation may lead from. *)
  Definition leaving (R : region) : region := if stays nr then R else carrying (short_letters nr) (carriers G) R Nowhere.

  (** The sites that the relation leads from, to a neighbour in the region. *)
  Definition sources (R : region) : region := union (staying R) (peers (converses (short_letters nr)) any_neighbour R).

  (** Sites whose copies all have a step into [hits], found from [R] or from the hits. It leaves out the steps to a parent. *)
  Definition step_forwards (hits R : region) : region :=
    union (staying hits) (select (fun own => negb (each_along (short_letters nr) (fun w n => is_parent n || negb (member hits w)) own)) (fans G) R).

  Definition step_backwards (hits : region) : region := union (staying hits) (peers (converses (short_letters nr)) not_child hits).

  (** The same where few sites are no hits. Any step will do, but from those that are [doubtful]. *)
  Definition step_anywhere (doubtful R : region) : region := minus (carrying (short_letters nr) (carriers G) R Nowhere) (union doubtful (copied G)).

  (** The part of a region whose steps all end in [misses]. *)
  Definition steps_within (misses R : region) : region :=
    select (each_along (short_letters nr) (fun w _ => member misses w)) (fans G) (if stays nr then inter R misses else R).

  Context {U : unfolding G}.
  Notation at_ R x := (member R (site_of x) = true).
  Local Hint Resolve site_of_is_site : core.

  Lemma fan_at w : is_site G w -> leaf_at (fans G) w = fan_of (w, neighbours G w).
  Proof. intros. rewrite fans_are, leaf_at_map, leaf_of_site; auto. Qed.

  Lemma each_along_site wanted f w : is_site G w -> each_along wanted f (leaf_at (fans G) w) = true <->
    forall n s, In n (neighbours G w) -> In s (letters n) -> mem wanted (symbol_key s) = true -> f (peer n) n = true.
  Proof.
    intros. rewrite fan_at, each_along_blades by auto. split.
    - intros All n s ? ?. destruct (proj2 (in_fan_of (w, neighbours G w) (symbol_key s) (peer n) n)) as (? & ? & ?); eauto.
    - intros All k ns v n ? ?. destruct (proj1 (in_fan_of (w, neighbours G w) k v n)) as (? & <- & s & ? & <-); eauto.
  Qed.

  Lemma carrying_covers wanted R w n s : is_site G w -> member R w = true -> In n (neighbours G w) -> In s (letters n) -> mem wanted (symbol_key s) = true ->
    member (carrying wanted (carriers G) R Nowhere) w = true.
  Proof.
    intros. destruct (proj2 (in_fan_of (w, neighbours G w) (symbol_key s) (peer n) n)) as (ns & ? & _); eauto.
    apply member_carrying. right. exists (symbol_key s). repeat split; auto. rewrite carriers_are. apply member_carriers. exists ns. rewrite fan_at; auto.
  Qed.

  Lemma member_peers wanted follow R w : is_site G w -> member (peers wanted follow R) w = true <->
    exists v n s, is_site G v /\ member R v = true /\ In n (neighbours G v) /\ follow n = true /\ In s (letters n) /\ mem wanted (symbol_key s) = true /\ peer n = w.
  Proof.
    intros Site. unfold peers. set (table := put _ _ _). rewrite (member_hops G table no_literals follow anywhere 1 _ 1 w Site).
    assert (Offers : forall s, offers table 1 (Go s) 1 <-> mem wanted (symbol_key s) = true).
    { intros s. change (In xH (under (map_trie (fun _ => [xH]) wanted) (symbol_key s)) <-> mem wanted (symbol_key s) = true).
      unfold under, mem. rewrite get_map. destruct get; simpl; intuition discriminate. }
    unfold hop. setoid_rewrite Offers. split.
    - intros (v & ? & [[=]|(_ & _ & ? & _)]%member_carrying & n & s & ?). eauto 6.
    - intros (v & n & s & ? & ? & ? & ? & ? & ? & ?). exists v. split; auto. split; [eapply carrying_covers|]; eauto 8.
  Qed.

  Lemma leaving_covers R x y : one_step nr x y -> at_ R x -> at_ (leaving R) x.
  Proof. unfold leaving. intros [[-> _]|(s & ? & n & ? & _ & ?)] ?; [|destruct stays]; eauto using carrying_covers. Qed.

  Lemma sources_cover R x y : one_step nr x y -> at_ R y -> at_ (sources R) x.
  Proof.
    unfold sources, staying. rewrite member_union, orb_true_iff. intros [[-> ->]|(s & ? & (n & ? & ? & ?)%listed_flip)] ?; auto.
    right. apply member_peers; auto. exists (site_of y), n, (flip s). rewrite mem_converses, (via_peer y n x); auto 8.
  Qed.

  Lemma staying_sound hits x : at_ (staying hits) x -> exists y, one_step nr x y /\ at_ hits y.
  Proof. unfold staying, one_step. destruct stays; [eauto|easy]. Qed.

  Lemma step_forwards_sound hits R x : at_ (step_forwards hits R) x -> exists y, one_step nr x y /\ at_ hits y.
  Proof.
    unfold step_forwards. rewrite member_union. intros [|Found%member_select%negb_true_iff]%orb_prop; auto using staying_sound.
    apply NNPP. intros Nothing. apply not_true_iff_false in Found. apply Found, each_along_site; auto. intros n s Hn ? ?.
    destruct (is_parent n) eqn:Up, (member hits (peer n)) eqn:Hit; auto. destruct (via_some _ _ Hn Up) as [y Via], Nothing.
    exists y. rewrite (via_peer _ _ _ Hn Via). unfold one_step, listed. eauto 8.
  Qed.

  Lemma step_backwards_sound hits x : at_ (step_backwards hits) x -> exists y, one_step nr x y /\ at_ hits y.
  Proof.
    unfold step_backwards. rewrite member_union. intros [|(v & n & s & Site & ? & Hn & Up%negb_true_iff & ? & Letter & ?)%member_peers]%orb_prop; auto using staying_sound.
    destruct (via_onto v n x Site Hn) as (y & <- & ?); auto. exists y. split; auto. right. exists (flip s).
    rewrite <- mem_converses, flip_flip, listed_flip. unfold listed. eauto.
  Qed.

  Lemma step_anywhere_sound hits R x : at_ (step_anywhere (sources (minus Everywhere hits)) R) x -> exists y, one_step nr x y /\ at_ hits y.
  Proof.
    unfold step_anywhere. rewrite member_minus, member_union. intros [[[=]|(k & Letter & _ & Has)]%member_carrying [Sure Single]%negb_true_iff%orb_false_iff]%andb_prop.
    rewrite carriers_are, member_carriers, fan_at in Has by auto. destruct Has as [ns Blade], (blade_has_spoke _ _ _ Blade) as (w & n & ?).
    destruct (proj1 (in_fan_of (site_of x, neighbours G (site_of x)) k w n)) as (Hn & _ & s & ? & <-); eauto.
    destruct (via_some x n Hn (single_is_orphan x n Hn Single)) as [y Via]. assert (Step : one_step nr x y) by (unfold one_step, listed; eauto 7).
    exists y. split; auto. destruct (member hits (site_of y)) eqn:Hit; auto. rewrite (sources_cover _ x y Step) in Sure; auto. rewrite member_minus, Hit. auto.
  Qed.

  Lemma select_within {A} (f : A -> bool) t : forall R w, member (select f t R) w = true -> member R w = true.
  Proof.
    induction t as [a|]; intros R w; cbn [select]; destruct is_empty; try discriminate; [destruct (f a); easy|].
    rewrite member_halves, (member_split R). destruct w; cbn [member]; auto.
  Qed.

  Lemma steps_within_sound misses R x y : at_ (steps_within misses R) x -> one_step nr x y -> at_ misses y.
  Proof.
    unfold steps_within. intros Has [[E ->]|(s & ? & n & Hn & Via & ?)].
    - apply select_within in Has. rewrite E, member_inter in Has. apply andb_prop in Has. apply Has.
    - apply member_select in Has. rewrite each_along_site in Has by auto. rewrite (via_peer _ _ _ Hn Via). eauto.
  Qed.
End Steps.
