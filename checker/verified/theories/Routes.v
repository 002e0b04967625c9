(** * Routes: automata over the listed edges, and where their paths surely lead, or may *)

From Coq Require Import Wf_nat.
From Cpdl Require Import Basics Map Explore Literals Automata Regions Graph Search.

(** It starts in state 1. *)
Record route := {
  route_arcs : list (positive * (label * positive));
  finals : list positive;
  ahead : trie exits;
  behind : trie exits
}.

Definition make_route all ends : route :=
  {| route_arcs := all; finals := ends; ahead := index all;
     behind := index (map (fun '(p, (a, q)) => (q, (flip_label a, p))) all) |}.

Definition any_neighbour (_ : neighbour) := true.
Definition not_parent (n : neighbour) := negb (is_parent n).
Definition not_child (n : neighbour) := negb (is_child n).
Definition anywhere (_ : positive) := Everywhere.

Section Routes.
  Variables (G : graph) (known : knowledge) (r : route).

  Definition forwards (surely : bool) (follow : neighbour -> bool) (R : region) : option layers :=
    search G (ahead r) known surely follow anywhere [(xH, R)].

  (** In each state, all the sites that a run from the region may visit. *)
  Definition live (R : region) : option (positive -> region) :=
    match R with Everywhere => Some anywhere | _ => option_map layer (forwards false any_neighbour R) end.

  Definition accepted (surely : bool) (l : literal) (area : positive -> region) : list (positive * region) :=
    map (fun q => (q, narrow known surely l (area q))) (finals r).

  (** The part of a region where no path ends in [l]. *)
  Definition never_reaches (l : literal) (R : region) : option region :=
    do area <- live R;
    do found <- search G (behind r) known false any_neighbour area (accepted false l area);
    Some (minus R (layer found 1)).

  (** For each parent, some tests and then a step up lead to a pair that is good. *)
  Definition climbs (good : positive -> positive -> bool) (q : positive) '((w, ns) : site) : bool :=
    let passed p := choose (fun '(l, p') => require member (sure known l) w; Some p') (tries (exits_at (ahead r) p)) in
    existsb is_parent ns &&
    given ps <- explore positives passed unlimited [q];
    forallb (fun n => not_parent n || existsb (fun p => existsb (fun s =>
               existsb (fun p' => good p' (peer n)) (steps_on (exits_at (ahead r) p) s)) (letters n)) ps) ns.

  (** Drops the pairs that do not climb into [found] or [open], until there are none to drop. *)
  Definition thin (found : layers) (open : list (positive * region)) :=
    let either := add_layers open found in
    let kept := map (fun '(q, R) => (q, R, select (climbs (fun p => member (layer either p)) q) (sites G) R)) open in
    if forallb (fun '(_, R, K) => is_empty (minus R K)) kept then inr open
    else inl (map (fun '(q, _, K) => (q, K)) kept).

  Definition surely_back (area : positive -> region) := search G (behind r) known true not_child area.

  Definition climb (area : positive -> region) (possible found : layers) : layers + layers :=
    let open := map (fun '(q, R) => (q, minus (inter R (copied G)) (layer found q))) (entries possible) in
    match repeat_until (thin found) open with
    | Some climbers =>
        if forallb (fun p => is_empty (snd p)) climbers then inr found else
        match surely_back area (entries found ++ climbers) with Some more => inl more | None => inr found end
    | None => inr found
    end.

  (** Where every copy has a path that ends in [l]. *)
  Definition surely_reaches (upwards : bool) (l : literal) (R : region) : option region :=
    do area <- live R;
    let seeds := accepted true l area in
    do found <- surely_back area seeds;
    if negb upwards || is_empty (copied G) then Some (layer found 1) else
    do possible <- search G (behind r) known true any_neighbour area seeds;
    do found <- repeat_until (climb area possible) found;
    Some (layer found 1).

  Definition ends_in (found : layers) : region := union_of (layer found) (finals r).

  Definition ends (surely : bool) (follow : neighbour -> bool) (w : positive) : option region :=
    option_map ends_in (forwards surely follow (region_of [w])).

  Definition only_descends (found : layers) : bool :=
    forallb (fun '(q, R) => forallb (fun s => forallb (fun n =>
      is_same n || is_child n || forallb (fun a => if steps_on (exits_at (ahead r) q) a then true else false) (letters n))
      (snd s)) (sites_in G R)) (entries found).

  (** No path leads from a copy of [w] to itself. One that only goes down never comes back. *)
  Definition never_returns (w : positive) : bool :=
    given found <- forwards false any_neighbour (region_of [w]);
    negb (member (ends_in found) w) || only_descends found && given R <- ends false is_same w; negb (member R w).
End Routes.

Section Sound.
  Context {G : graph} {U : unfolding G} (holding : literal -> copies -> Prop).

  Inductive travels (r : route) : positive -> copies -> copies -> Prop :=
  | travels_end q x : In q (finals r) -> travels r q x x
  | travels_move p a q x y z :
      In (p, (a, q)) (route_arcs r) -> passes holding listed a x y -> travels r q y z -> travels r p x z.

  Definition is_route (r : route) (R : copies -> copies -> Prop) :=
    r = make_route (route_arcs r) (finals r) /\ forall x y, R x y <-> travels r 1 x y.

  Definition is_known (known : knowledge) := forall l x,
    (member (sure known l) (site_of x) = true -> holding l x) /\
    (member (sure known (neg l)) (site_of x) = true -> ~ holding l x).

  Lemma nothing_known : is_known no_literals.
  Proof. intros l x. unfold sure. rewrite !get_no_literals. easy. Qed.

  Variables (known : knowledge) (r : route) (Rel : copies -> copies -> Prop).
  Hypotheses (Known : is_known known) (Route : is_route r Rel).

  Notation has found q x := (member (layer found q) (site_of x) = true).
  Local Hint Resolve site_of_is_site : core.

  Lemma sure_holds l x : member (sure known l) (site_of x) = true -> holding l x.
  Proof. apply Known. Qed.
  Local Hint Resolve sure_holds : core.

  Lemma may_hold l x : holding l x -> allows known false l (site_of x) = true.
  Proof. intros H. simpl. destruct member eqn:E; auto. destruct (proj2 (Known l x)); auto. Qed.

  Lemma offers_ahead p a q : offers (ahead r) p a q <-> In (p, (a, q)) (route_arcs r).
  Proof. rewrite (proj1 Route) at 1. apply offers_index. Qed.

  Lemma offers_behind p a q : offers (behind r) q a p <-> In (p, (flip_label a, q)) (route_arcs r).
  Proof.
    assert (Twice : forall b, flip_label (flip_label b) = b) by (intros []; simpl; rewrite ?flip_flip; auto).
    rewrite (proj1 Route) at 1. simpl behind. rewrite offers_index, in_map_iff. split.
    - intros ([? []] & [= <- <- <-] & ?). rewrite Twice. auto.
    - exists (p, (flip_label a, q)). rewrite Twice. auto.
  Qed.

  Lemma may_move table p a q x y : offers table p a q -> passes holding listed a x y ->
    moves_to G table known false any_neighbour p (site_of x) q (site_of y).
  Proof.
    destruct a as [l|s]; [intros ? [<- ?]; left; eauto using may_hold|].
    intros ? (n & ? & ? & ?). right. exists n, s. intuition. symmetry. eapply via_peer; eauto.
  Qed.

  Lemma forwards_start surely follow R found x : forwards G known r surely follow R = Some found ->
    member R (site_of x) = true -> has found 1 x.
  Proof. intros E ?. apply (search_exact _ _ _ _ _ _ _ _ E), reached_seed; auto. apply offered_one. auto. Qed.

  Lemma forwards_move surely follow R found p x q y : forwards G known r surely follow R = Some found ->
    has found p x -> moves_to G (ahead r) known surely follow p (site_of x) q (site_of y) -> has found q y.
  Proof. intros E. rewrite !(search_exact _ _ _ _ _ _ _ _ E) by auto. eauto using reached_move. Qed.

  Lemma forwards_closed R found p a q x y : forwards G known r false any_neighbour R = Some found ->
    In (p, (a, q)) (route_arcs r) -> passes holding listed a x y -> has found p x -> has found q y.
  Proof. intros E ?%offers_ahead ? ?. eauto using forwards_move, may_move. Qed.

  Theorem never_reaches_sound l R S x y : never_reaches G known r l R = Some S ->
    member S (site_of x) = true -> Rel x y -> ~ holding l y.
  Proof.
    unfold never_reaches. destruct live as [area|] eqn:L; [|discriminate]. destruct search as [found|] eqn:E; [|discriminate].
    intros [= <-]. rewrite member_minus. intros [Start Out]%andb_prop Path%Route End.
    assert (member (area xH) (site_of x) = true /\ forall p a q x y, In (p, (a, q)) (route_arcs r) ->
      passes holding listed a x y -> member (area p) (site_of x) = true -> member (area q) (site_of y) = true) as [In Closed].
    { unfold live in L. destruct (forwards G known r false any_neighbour R) eqn:F, R; try discriminate; injection L as <-; auto;
        split; intros; eauto using forwards_start, forwards_closed. }
    rewrite (proj2 (search_exact _ _ _ _ _ _ _ _ E _ _ (site_of_is_site x))) in Out; [discriminate|]. clear Start Out.
    induction Path as [q x|p a q x y z Arc Pass _ IH].
    - apply reached_seed; auto. exists (narrow known false l (area q)). rewrite member_narrow, In, may_hold; auto.
      split; auto. apply in_map_iff. eauto.
    - eapply reached_move; [apply IH; eauto|apply (may_move _ _ (flip_label a))|auto].
      + apply offers_behind. destruct a; simpl; rewrite ?flip_flip; auto.
      + apply passes_flip; auto using listed_flip.
  Qed.

  Section Surely.
    Variable l : literal.

    Let arrives q x := exists y, travels r q x y /\ holding l y.
    Let all_arrive found := forall q x, has found q x -> arrives q x.

    Lemma arrives_before p a q x y : In (p, (a, q)) (route_arcs r) -> passes holding listed a x y -> arrives q y -> arrives p x.
    Proof. intros ? ? (z & ? & ?). exists z. eauto using travels_move. Qed.

    Lemma surely_back_sound area seeds found : surely_back G known r area seeds = Some found ->
      (forall q x, offered seeds q (site_of x) -> arrives q x) -> all_arrive found.
    Proof.
      intros E Seeds q x Reached. rewrite (search_exact _ _ _ _ _ _ _ _ E _ _ (site_of_is_site x)) in Reached.
      remember (site_of x) as w eqn:At. revert x At.
      induction Reached as [|p v q w Site IH Move _]; intros x At; [subst; auto|]. apply (@reached_site G _ _ _ _ _ U) in Site.
      destruct Move as [(t & Arc & -> & ?)|(n & s & Hn & Up & ? & Arc & <-)]; apply offers_behind in Arc.
      - subst. apply (arrives_before _ _ _ x x Arc); [split|apply IH]; auto.
      - destruct (via_onto v n x Site Hn) as (y & <- & ?); [apply negb_true_iff, Up|auto|].
        apply (arrives_before _ _ _ x y Arc); [apply listed_flip; exists n|apply IH]; auto.
    Qed.

    Lemma climbs_sound good q x : climbs known r good q (site_of x, neighbours G (site_of x)) = true ->
      (forall p y, height y < height x -> good p (site_of y) = true -> arrives p y) -> arrives q x.
    Proof.
      intros [(n & y & Hn & Up & Via)%has_parent H]%andb_prop Good. destruct explore eqn:E; [|discriminate].
      assert (K := forallb_in H Hn). unfold not_parent in K. cbn beta in K. rewrite Up in K.
      apply existsb_exists in K as (p & Near & (s & ? & (p' & Arc & Next)%existsb_exists)%existsb_exists).
      apply (explore_exact _ _ _ _ _ E) in Near. assert (arrives p x) as Arrives.
      { apply (arrives_before p (Go s) p' x y); [apply offers_ahead, Arc|exists n; auto|].
        apply Good; [|rewrite (via_peer _ _ _ Hn Via); auto].
        apply (via_kin _ _ y) in Hn. unfold is_parent in Up. destruct (kin n); auto; discriminate. }
      clear Arc. induction Near as [p [<-|[]]|p0 p _ IH ([t p1] & Arc & Pass)%in_choose]; auto.
      destruct (member (sure known t)) eqn:?; [injection Pass as ->|discriminate].
      apply IH, (arrives_before p0 (Try t) p x x); [apply offers_ahead, Arc|split|]; auto.
    Qed.

    Lemma thin_sound found open climbers : repeat_until (thin G known r found) open = Some climbers ->
      all_arrive found -> forall q x, offered climbers q (site_of x) -> arrives q x.
    Proof.
      intros E Found. pattern climbers. apply (repeat_until_keeps (fun _ => True) _ _ _ _ E); auto.
      clear E. intros Y _. unfold thin. destruct forallb eqn:All; auto. intros q x. revert q.
      induction x as [x IH] using (induction_ltof1 _ height). intros q (R & HR & Hx).
      eapply in_map, (forallb_in All) in HR. eapply member_minus_empty, select_sites in HR; [|exact Hx].
      apply (climbs_sound _ _ _ HR). intros p y Lower [|]%member_add_layers; auto.
    Qed.

    Theorem surely_reaches_sound upwards R S x : surely_reaches G known r upwards l R = Some S ->
      member S (site_of x) = true -> exists y, Rel x y /\ holding l y.
    Proof.
      unfold surely_reaches. destruct live as [area|]; [|discriminate]. destruct surely_back as [found|] eqn:E; [|discriminate].
      setoid_rewrite (proj2 Route). apply surely_back_sound in E.
      2: { intros q y (? & (? & [= -> <-] & ?)%in_map_iff & H). rewrite member_inter in H.
           apply andb_prop in H as [_ ?]. exists y. auto using travels_end. }
      destruct (_ || _); [intros [= <-]; apply E|]. destruct search; [|discriminate].
      destruct repeat_until as [last|] eqn:Loop; [intros [= <-]|discriminate].
      apply (repeat_until_keeps all_arrive all_arrive _ _ _ Loop); auto. clear Loop. intros old Old. unfold climb.
      destruct repeat_until eqn:Thin; auto. destruct forallb; auto. destruct surely_back eqn:More; auto.
      apply (surely_back_sound _ _ _ More). intros q y [?%offered_entries|]%offered_app; eauto using thin_sound.
    Qed.
  End Surely.

  Lemma start_site x : member (region_of [site_of x]) (site_of x) = true.
  Proof. apply region_of_covers. left. auto. Qed.

  Lemma may_end R found p x y : forwards G known r false any_neighbour R = Some found ->
    travels r p x y -> has found p x -> member (ends_in r found) (site_of y) = true.
  Proof. intros E. induction 1; intros; [apply member_union_of|]; eauto using forwards_closed. Qed.

  Theorem may_ends x y S : ends G known r false any_neighbour (site_of x) = Some S -> Rel x y -> member S (site_of y) = true.
  Proof.
    unfold ends. destruct forwards eqn:E; [intros [= <-] ?%Route|discriminate]. eauto using may_end, forwards_start, start_site.
  Qed.

  (** [Kept] is whatever the neighbours that are followed preserve. *)
  Theorem sure_ends follow (Kept : copies -> Prop) x S v : ends G known r true follow (site_of x) = Some S -> Kept x ->
    (forall y n, Kept y -> In n (neighbours G (site_of y)) -> follow n = true -> exists z, via n y z /\ Kept z) ->
    is_site G v -> member S v = true -> exists y, site_of y = v /\ Kept y /\ Rel x y.
  Proof.
    unfold ends. destruct forwards as [found|] eqn:E; [intros [= <-] Start Step Site|discriminate].
    intros (q & Final & Reached%(search_exact _ _ _ _ _ _ _ _ E))%member_union_of; auto.
    enough (exists y, site_of y = v /\ Kept y /\ forall z, travels r q y z -> travels r 1 x z) as (y & ? & ? & ?).
    { exists y. rewrite (proj2 Route). auto using travels_end. }
    clear Final Site. induction Reached as [q w [-> H]%offered_one|p v q w _ (y & <- & ? & Rest) Move].
    - apply region_of_only in H as [|[]]; eauto. intros ? [<-|[]]; auto.
    - destruct Move as [(t & Arc%offers_ahead & -> & ?)|(n & s & Hn & ? & ? & Arc%offers_ahead & <-)].
      + exists y. repeat split; auto. intros. eapply Rest, travels_move; eauto. split; auto.
      + destruct (Step y n) as (z & ? & ?); auto. exists z. repeat split; eauto using via_peer.
        intros. eapply Rest, travels_move; eauto. exists n. auto.
  Qed.

  Lemma descending found p s q x n y : only_descends G r found = true -> has found p x ->
    In (p, (Go s, q)) (route_arcs r) -> In n (neighbours G (site_of x)) -> In s (letters n) -> via n x y ->
    is_same n = true /\ y = x \/ height x < height y.
  Proof.
    intros All (R & H%(forallb_in All) & Hx)%offered_entries Arc%offers_ahead Hn Hs Via.
    assert (Site : In (site_of x, neighbours G (site_of x)) (sites_in G R)) by (apply in_sites_in; auto).
    assert (K := forallb_in (forallb_in H Site) Hn). apply (via_kin _ _ y) in Hn.
    apply orb_prop in K as [K|K].
    - unfold is_same, is_child in *. destruct (kin n); try discriminate; tauto.
    - apply (forallb_in K) in Hs. simpl in Arc. destruct steps_on; easy.
  Qed.

  Theorem never_returns_sound x : never_returns G known r (site_of x) = true -> ~ Rel x x.
  Proof.
    unfold never_returns, ends. destruct forwards as [found|] eqn:E; [|discriminate].
    assert (Start := forwards_start _ _ _ _ _ E (start_site x)). intros H Path%Route.
    rewrite (may_end _ _ _ _ _ E Path Start) in H. apply andb_prop in H as [Down H].
    destruct (forwards G known r false is_same) as [still|] eqn:S; [|discriminate]. simpl in H.
    enough (Key : forall p y z, travels r p y z -> has found p y ->
      height y < height z \/ y = z /\ (has still p y -> member (ends_in r still) (site_of y) = true)).
    { destruct (Key _ _ _ Path Start) as [|[_ K]]; [lia|]. rewrite K in H; eauto using forwards_start, start_site. discriminate. }
    induction 1 as [|p a q y y' z Arc Pass _ IH]; intros Here; [right; unfold ends_in; rewrite member_union_of; eauto|].
    specialize (IH (forwards_closed _ _ _ _ _ _ _ E Arc Pass Here)).
    enough (height y < height y' \/ y' = y /\ (has still p y -> has still q y)) as [|[-> ?]];
      [left; destruct IH as [|[<- _]]; lia|tauto|].
    destruct a as [t|s].
    - destruct Pass as [<- ?]. right. split; auto. intros. eapply forwards_move; eauto.
      left. exists t. rewrite offers_ahead. auto using may_hold.
    - destruct Pass as (n & ? & Via & ?), (descending found p s q y n y') as [[? ->]|]; auto. right. split; auto.
      intros. eapply forwards_move; eauto. right. exists n, s. rewrite offers_ahead. repeat split; auto.
      symmetry. eapply via_peer; eauto.
  Qed.
End Sound.
