(** * Follows an automaton through a graph, a set of sites at a time *)

From Cpdl Require Import Basics Map Literals Clauses Automata Regions Graph.

(** A region for each state of an automaton. *)
Definition layers := trie region.

Definition layer (L : layers) (q : positive) : region := match get L q with Some R => R | None => Nowhere end.

Definition add_layers (parts : list (positive * region)) (L : layers) : layers :=
  fold_left (fun L p => put L (fst p) (union (layer L (fst p)) (snd p))) parts L.

Definition offered (parts : list (positive * region)) (q w : positive) := exists R, In (q, R) parts /\ member R w = true.

Lemma layer_put L q R p : layer (put L q R) p = if Pos.eqb p q then R else layer L p.
Proof. unfold layer. rewrite get_put. destruct (Pos.eqb p q); auto. Qed.

Lemma offered_app a b q w : offered (a ++ b) q w <-> offered a q w \/ offered b q w.
Proof. unfold offered. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma offered_one p R q w : offered [(p, R)] q w <-> q = p /\ member R w = true.
Proof. split; [intros (? & [[= <- <-]|[]] & ?)|intros [-> ?]; exists R; simpl]; auto. Qed.

Lemma member_add_layers parts q w : forall L,
  member (layer (add_layers parts L) q) w = true <-> member (layer L q) w = true \/ offered parts q w.
Proof.
  induction parts as [|[p R] parts IH]; intros L; [firstorder|].
  rewrite (offered_app [(p, R)] parts), offered_one. simpl. rewrite IH, layer_put.
  destruct (Pos.eqb_spec q p) as [->|]; rewrite ?member_union, ?orb_true_iff; tauto.
Qed.

Lemma offered_entries L q w : offered (entries L) q w <-> member (layer L q) w = true.
Proof.
  unfold offered, layer. setoid_rewrite in_entries.
  destruct (get L q); split; eauto; try discriminate; intros (? & [=] & ?); congruence.
Qed.

(** Where a literal is known to hold at every copy. *)
Definition knowledge := by_literal region.

Definition sure (known : knowledge) (l : literal) : region := match get_literal known l with Some R => R | None => Nowhere end.

(** The part of a region where a literal [surely] holds, or else where it may. *)
Definition narrow (known : knowledge) (surely : bool) (l : literal) (R : region) : region :=
  if surely then inter R (sure known l) else minus R (sure known (neg l)).

Definition allows (known : knowledge) (surely : bool) (l : literal) (w : positive) : bool :=
  if surely then member (sure known l) w else negb (member (sure known (neg l)) w).

Lemma member_narrow known surely l R w : member (narrow known surely l R) w = member R w && allows known surely l w.
Proof. destruct surely; [apply member_inter|apply member_minus]. Qed.

(** The transitions of a state: its tests, and its steps by letter. *)
Record exits := { tries : list (literal * positive); goes : trie (list positive) }.

Definition exits_at (table : trie exits) (p : positive) : exits :=
  match get table p with Some e => e | None => {| tries := []; goes := Empty |} end.

Definition index : list (positive * (label * positive)) -> trie exits :=
  fold_right (fun '(p, (a, q)) table =>
                let e := exits_at table p in
                put table p match a with
                            | Try l => {| tries := (l, q) :: tries e; goes := goes e |}
                            | Go s => {| tries := tries e; goes := file (goes e) (symbol_key s) q |}
                            end) Empty.

Definition steps_on (e : exits) (s : symbol) : list positive := under (goes e) (symbol_key s).

Definition offers (table : trie exits) (p : positive) (a : label) (q : positive) : Prop :=
  match a with Try l => In (l, q) (tries (exits_at table p)) | Go s => In q (steps_on (exits_at table p) s) end.

Lemma offers_index all p a q : offers (index all) p a q <-> In (p, (a, q)) all.
Proof.
  induction all as [|[p' [b r]] all IH]; [destruct a; reflexivity|].
  cbn [In]. rewrite <- IH. unfold offers, steps_on. cbn [index fold_right]. fold (index all). generalize (index all) as table.
  intros table. unfold exits_at at 1 6. rewrite get_put. fold (exits_at table p).
  destruct (Pos.eqb_spec p p') as [<-|]; [|destruct a; intuition congruence].
  destruct a, b; cbn [tries goes In]; rewrite ?in_file; try (intuition congruence).
  split; (intros [E|]; [left|auto]); [injection E as ->%symbol_key_inj ->|]; congruence.
Qed.

(** Layers with the latest one kept apart, since most steps lead to the same state as the one before. *)
Definition filling : Type := positive * region * layers.

Definition filled '((q, R, L) : filling) : layers := put L q R.

Definition add_sites (add : region -> region) '((p, R, L) : filling) (q : positive) : filling :=
  if Pos.eqb q p then (p, add R, L) else let L := put L p R in (q, add (layer L q), L).

Section Search.
  Variables (G : graph) (table : trie exits) (known : knowledge) (surely : bool).
  (** The search follows only these neighbours, and keeps to these sites in each state. *)
  Variables (follow : neighbour -> bool) (within : positive -> region).

  Fixpoint add_peers (ns : spokes) (R : region) : region :=
    match ns with NoSpoke => R | Spoke w n ns => add_peers ns (if follow n then insert w R else R) end.

  Fixpoint hops_from (e : exits) (old : filling) (own : fan) : filling :=
    match own with
    | NoBlade => old
    | Blade k ns own => hops_from e match get (goes e) k with Some qs => fold_left (add_sites (add_peers ns)) qs old | None => old end own
    end.

  Definition hops (e : exits) (R : region) : layers :=
    match goes e with Empty => Empty | _ => filled (fold_leaves (hops_from e) (fans G) R (xH, Nowhere, Empty)) end.

  Definition spread '((p, R) : positive * region) : list (positive * region) :=
    let e := exits_at table p in map (fun '(l, q) => (q, narrow known surely l R)) (tries e) ++ entries (hops e R).

  Definition unseen (found : layers) (next : list (positive * region)) : list (positive * region) :=
    filter (fun p => negb (is_empty (snd p)))
           (map (fun '(q, R) => (q, minus (inter R (within q)) (layer found q))) (entries (add_layers next Empty))).

  Definition round '((found, next) : layers * list (positive * region)) :=
    match unseen found next with
    | [] => inr found
    | fresh => inl (add_layers fresh found, flat_map spread fresh)
    end.

  Definition search (seeds : list (positive * region)) : option layers := repeat_until round (Empty, seeds).

  Context {U : unfolding G}.

  Definition hop (p v q w : positive) :=
    exists n s, In n (neighbours G v) /\ follow n = true /\ In s (letters n) /\ offers table p (Go s) q /\ peer n = w.

  Definition moves_to (p v q w : positive) :=
    (exists l, offers table p (Try l) q /\ w = v /\ allows known surely l v = true) \/ hop p v q w.

  Inductive reached (seeds : list (positive * region)) : positive -> positive -> Prop :=
  | reached_seed q w : offered seeds q w -> is_site G w -> member (within q) w = true -> reached seeds q w
  | reached_move p v q w : reached seeds p v -> moves_to p v q w -> member (within q) w = true -> reached seeds q w.

  Lemma moves_to_site p v q w : is_site G v -> moves_to p v q w -> is_site G w.
  Proof. intros ? [(? & _ & -> & _)|(n & _ & ? & _ & _ & _ & <-)]; eauto using peer_is_site. Qed.

  Lemma reached_site seeds q w : reached seeds q w -> is_site G w.
  Proof. induction 1; eauto using moves_to_site. Qed.

  Lemma member_add_peers ns w : (forall v n, In (v, n) (spoke_list ns) -> is_site G v) -> is_site G w -> forall R,
    member (add_peers ns R) w = true <-> member R w = true \/ exists n, In (w, n) (spoke_list ns) /\ follow n = true.
  Proof.
    intros Sites ?. induction ns as [|v n ns IH]; intros R; cbn [add_peers spoke_list In] in *; [firstorder|]. rewrite IH by eauto. clear IH.
    destruct (follow n) eqn:?; rewrite ?member_insert by eauto; (split; [|intros [|(? & [[= <- <-]|] & ?)]; eauto; congruence]).
    - intros [[->|]|(? & ? & ?)]; eauto.
    - intros [|(? & ? & ?)]; eauto.
  Qed.

  Lemma member_hops_from e own q w : (forall k ns v n, In (k, ns) (blades own) -> In (v, n) (spoke_list ns) -> is_site G v) -> is_site G w -> forall old,
    member (layer (filled (hops_from e old own)) q) w = true <->
    member (layer (filled old) q) w = true \/ exists k ns n, In (k, ns) (blades own) /\ In q (under (goes e) k) /\ In (w, n) (spoke_list ns) /\ follow n = true.
  Proof.
    intros Sites Site. induction own as [|k ns own IH]; intros old; cbn [hops_from blades In] in *; [firstorder|]. rewrite IH by eauto. clear IH.
    replace (match get (goes e) k with Some _ => _ | None => _ end) with (fold_left (add_sites (add_peers ns)) (under (goes e) k) old) by (unfold under; destruct get; auto).
    rewrite (fold_collects (fun found => member (layer (filled found) q) w = true) (fun r => r = q /\ exists n, In (w, n) (spoke_list ns) /\ follow n = true)).
    - split; [intros [[|(? & ? & -> & ? & ?)]|(? & ? & ? & ? & ?)]|intros [|(? & ? & ? & [[= <- <-]|] & ? & ?)]]; eauto 9.
    - intros [[p R] L] r _. pose proof (member_add_peers ns w (fun v n => Sites k ns v n (or_introl eq_refl)) Site) as Add. cbn [add_sites].
      destruct (Pos.eqb_spec r p) as [->|]; cbn [filled]; rewrite layer_put.
      + rewrite layer_put. destruct (Pos.eqb_spec q p); rewrite ?Add; intuition congruence.
      + destruct (Pos.eqb_spec q r) as [->|]; rewrite ?Add; intuition congruence.
  Qed.

  Lemma member_hops p R q w : is_site G w ->
    member (layer (hops (exits_at table p) R) q) w = true <-> exists v, is_site G v /\ member R v = true /\ hop p v q w.
  Proof.
    intros Site. unfold hops, hop, offers. destruct (goes (exits_at table p)) as [|lower own upper] eqn:E.
    { unfold steps_on. rewrite E. split; [discriminate|intros (v & _ & _ & n & s & _ & _ & _ & [] & _)]. }
    rewrite fold_leaves_eq, fans_are. change (@nil fan) with (map fan_of []). rewrite leaves_map. fold (sites_in G R). clear E.
    etransitivity; [apply (fold_collects (fun found => member (layer (filled found) q) w = true)
      (fun own : fan => exists k ns n, In (k, ns) (blades own) /\ In q (under (goes (exits_at table p)) k) /\ In (w, n) (spoke_list ns) /\ follow n = true))|split].
    - intros old ? ([v ns] & <- & (_ & _ & ->)%in_sites_in)%in_map_iff. apply member_hops_from; auto. intros k ns u n ? ?.
      destruct (proj1 (in_fan_of (v, neighbours G v) k u n)) as (? & <- & _); eauto using peer_is_site.
    - intros [H|(? & ([v ?] & <- & (? & ? & ->)%in_sites_in)%in_map_iff & k & ns & n & ? & ? & ? & ?)]; [destruct q; discriminate H|].
      destruct (proj1 (in_fan_of (v, neighbours G v) k w n)) as (? & ? & s & ? & <-); eauto 12.
    - intros (v & ? & ? & n & s & ? & ? & ? & ? & ?). right. destruct (proj2 (in_fan_of (v, neighbours G v) (symbol_key s) w n)) as (ns & ? & ?); eauto.
      exists (fan_of (v, neighbours G v)). split; [apply in_map, in_sites_in; auto|eauto 8].
  Qed.

  Lemma offered_spread p R q w : is_site G w ->
    offered (spread (p, R)) q w <-> exists v, is_site G v /\ member R v = true /\ moves_to p v q w.
  Proof.
    intros Site. unfold spread. rewrite offered_app, offered_entries, member_hops by auto. split.
    - intros [(S & ([l r] & [= -> <-] & ?)%in_map_iff & H)|(v & ? & ? & ?)]; [|exists v; unfold moves_to; auto].
      rewrite member_narrow in H. apply andb_prop in H as []. exists w. unfold moves_to. eauto 8.
    - intros (v & ? & Hv & [(l & ? & -> & ?)|]); [left|eauto].
      exists (narrow known surely l R). rewrite member_narrow, Hv, in_map_iff. split; auto. exists (l, q). auto.
  Qed.

  Lemma offered_unseen found next q w : offered (unseen found next) q w <->
    offered next q w /\ member (within q) w = true /\ member (layer found q) w <> true.
  Proof.
    transitivity (offered (entries (add_layers next Empty)) q w /\ member (within q) w = true /\ member (layer found q) w <> true).
    2: { rewrite offered_entries, member_add_layers. simpl. intuition discriminate. }
    unfold unseen, offered. setoid_rewrite filter_In. setoid_rewrite in_map_iff. split.
    - intros (? & [([? R] & [= -> <-] & ?) _] & K). rewrite member_minus, member_inter in K.
      apply andb_prop in K as [[]%andb_prop ?%negb_true_iff]. intuition eauto; congruence.
    - intros ((R & ? & HR) & Hw & New%not_true_is_false).
      assert (K : member (minus (inter R (within q)) (layer found q)) w = true) by (rewrite member_minus, member_inter, HR, Hw, New; auto).
      eexists. split; [|exact K]. split; [exists (q, R); auto|]. simpl. destruct minus; easy.
  Qed.

  Lemma offered_spreads fresh q w : is_site G w ->
    offered (flat_map spread fresh) q w <-> exists p v, is_site G v /\ offered fresh p v /\ moves_to p v q w.
  Proof.
    intros Site. split.
    - intros (S & ([p R] & ? & ?)%in_flat_map & ?).
      destruct (proj1 (offered_spread p R q w Site)) as (v & ? & ? & ?); unfold offered; eauto 8.
    - intros (p & v & ? & (R & ? & ?) & ?). destruct (proj2 (offered_spread p R q w Site)) as (S & ? & ?); eauto.
      exists S. rewrite in_flat_map. eauto.
  Qed.

  Theorem search_exact seeds found : search seeds = Some found ->
    forall q w, is_site G w -> member (layer found q) w = true <-> reached seeds q w.
  Proof.
    intros E. pattern found.
    apply (repeat_until_keeps (fun '(found, next) => forall q w, is_site G w ->
      (member (layer found q) w = true \/ offered next q w /\ member (within q) w = true -> reached seeds q w) /\
      (offered seeds q w \/ (exists p v, is_site G v /\ member (layer found p) v = true /\ moves_to p v q w) ->
       member (within q) w = true -> member (layer found q) w = true \/ offered next q w)) _ _ _ _ E).
    { intros q w ?. split; [intros [[=]|[]]; auto using reached_seed|intros [|(? & ? & _ & [=] & _)]; auto]. }
    clear E found. intros [found next] Inv. assert (Fresh := offered_unseen found next). unfold round.
    assert (Done : forall q w, is_site G w ->
      offered seeds q w \/ (exists p v, is_site G v /\ member (layer found p) v = true /\ moves_to p v q w) ->
      member (within q) w = true -> member (layer found q) w = true \/ offered (unseen found next) q w).
    { intros q w Site Due In. rewrite Fresh. apply (Inv q w Site) in Due; auto. cases (member (layer found q) w = true); tauto. }
    destruct (unseen found next) as [|first rest]; intros q w Site.
    - split; [intros; apply Inv; auto|]. clear Site. induction 1 as [q w|p v q w Before].
      + destruct (Done q w) as [|(? & [] & _)]; auto.
      + apply reached_site in Before. destruct (Done q w) as [|(? & [] & _)]; eauto 7 using moves_to_site.
    - set (fresh := first :: rest) in *. rewrite offered_spreads by auto. setoid_rewrite member_add_layers.
      assert (Sound : forall p v, is_site G v -> offered fresh p v -> reached seeds p v) by (intros p v ? ?%Fresh; apply Inv; tauto).
      split.
      + intros [[|]|[(p & v & ? & ? & ?) ?]]; [apply Inv; auto|auto|eauto using reached_move].
      + intros [|(p & v & ? & [|] & ?)] ?; [left; apply Done; eauto 7..|eauto 7].
  Qed.
End Search.

Global Opaque search.
