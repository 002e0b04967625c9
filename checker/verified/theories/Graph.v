(** * The graph of a folded model, and all that the evaluation knows about its unfolding

    A site is a world of the certificate. It stands for one or more copies, which are the worlds
    of the model. In a plain model every site has one copy. *)

From Cpdl Require Import Basics Map Terms Regions.

(** Which copies of its peer a neighbour stands for. *)
Inductive kinship := Same | Single | Children (times : positive) | Parent | Many.

Record model_link := {
  link_number : positive; link_source : positive; link_target : positive;
  link_letters : list symbol; link_times : positive
}.

Inductive tie := Itself | Outward (k : model_link) | Inward (k : model_link).

Record neighbour := { origin : tie; kin : kinship; peer : positive; letters : list symbol }.

Definition site : Type := positive * list neighbour.

(** A site's neighbours by the key of a letter. Each has its peer beside it, which is mostly all that a search reads. *)
Inductive spokes := NoSpoke | Spoke (w : positive) (n : neighbour) (rest : spokes).
Inductive fan := NoBlade | Blade (letter : positive) (own : spokes) (rest : fan).

Fixpoint spoke_list (s : spokes) : list (positive * neighbour) := match s with NoSpoke => [] | Spoke w n rest => (w, n) :: spoke_list rest end.
Fixpoint blades (f : fan) : list (positive * spokes) := match f with NoBlade => [] | Blade k own rest => (k, own) :: blades rest end.

Definition spokes_of : list (positive * neighbour) -> spokes := fold_right (fun e => Spoke (peer (snd e)) (snd e)) NoSpoke.

(** Each blade takes the key of its first letter, which shares its digits with all other uses of that letter. *)
Definition fan_of (s : site) : fan :=
  fold_right (fun own rest => match own with [] => rest | (k, _) :: _ => Blade k (spokes_of own) rest end) NoBlade
    (values (group (flat_map (fun n => map (fun a => let k := symbol_key a in (k, (k, n))) (letters n)) (snd s))) []).

Lemma blade_has_spoke s k ns : In (k, ns) (blades (fan_of s)) -> exists w n, In (w, n) (spoke_list ns).
Proof. unfold fan_of. induction (values _ _) as [|[|[]] ? IH]; simpl; [easy|auto|]. intros [[= <- <-]|]; simpl; eauto. Qed.

Lemma in_fan_of s k w n :
  (exists ns, In (k, ns) (blades (fan_of s)) /\ In (w, n) (spoke_list ns)) <-> In n (snd s) /\ peer n = w /\ exists a, In a (letters n) /\ symbol_key a = k.
Proof.
  unfold fan_of. set (pairs := flat_map _ _).
  assert (Pairs : forall j i m, In (i, m) (under (group pairs) j) <-> i = j /\ In m (snd s) /\ exists a, In a (letters m) /\ symbol_key a = j).
  { intros. rewrite in_group. unfold pairs. rewrite in_flat_map. setoid_rewrite in_map_iff.
    split; [intros (? & ? & a & [= <- <- ->] & ?)|intros (-> & ? & a & ? & <-)]; eauto 8. }
  assert (Spokes : forall own, In (w, n) (spoke_list (spokes_of own)) <-> peer n = w /\ exists i, In (i, n) own).
  { intros own. replace (spoke_list _) with (map (fun e : positive * neighbour => (peer (snd e), snd e)) own) by (induction own; simpl; congruence). rewrite in_map_iff.
    split; [intros ([] & [= <- <-] & ?)|intros (<- & i & ?); exists (i, n)]; eauto. }
  match goal with |- context [fold_right ?f NoBlade] => set (step := f) end.
  assert (Blades : forall all ns, In (k, ns) (blades (fold_right step NoBlade all)) <-> exists m rest, In ((k, m) :: rest) all /\ ns = spokes_of ((k, m) :: rest)).
  { induction all as [|[|[i m] own] all IH]; intros ns; cbn [fold_right step blades In]; rewrite ?IH; [firstorder|firstorder discriminate|].
    split; [intros [[= -> <-]|(? & ? & ? & ?)]|intros (? & ? & [[= -> -> ->]|] & ->)]; eauto 6. }
  setoid_rewrite Blades. setoid_rewrite in_values. unfold under in Pairs. split.
  - intros (? & (m & rest & [[]|[j G]] & ->) & (? & i & Has)%Spokes). specialize (Pairs j). rewrite G in Pairs.
    destruct (proj1 (Pairs k m) (or_introl eq_refl)) as [<- _]. apply Pairs in Has. tauto.
  - intros (? & ? & ?). specialize (Pairs k). pose proof (proj2 (Pairs k n) ltac:(auto)) as Has. destruct get as [[|[i m] rest]|] eqn:G; try easy.
    destruct (proj1 (Pairs i m) (or_introl eq_refl)) as [-> _]. exists (spokes_of ((k, m) :: rest)). rewrite Spokes. split; [exists m, rest|]; eauto.
Qed.

(** ** The sites that have each letter *)

Definition or_nowhere (R : option region) : region := match R with Some R => R | None => Nowhere end.

Fixpoint side_by_side (a b : trie region) : trie region :=
  match a, b with
  | Empty, _ => map_trie (Split Nowhere) b
  | _, Empty => map_trie (fun R => Split R Nowhere) a
  | Branch l v r, Branch l' v' r' =>
      Branch (side_by_side l l') match v, v' with None, None => None | _, _ => Some (halves (or_nowhere v) (or_nowhere v')) end (side_by_side r r')
  end.

Lemma member_side_by_side w a : forall b k,
  member (or_nowhere (get (side_by_side a b) k)) w = member (Split (or_nowhere (get a k)) (or_nowhere (get b k))) w.
Proof.
  induction a as [|l L v r R]; intros b k.
  { cbn [side_by_side]. rewrite get_map. destruct (get b k), w; reflexivity. }
  destruct b as [|l' v' r']; cbn [side_by_side]; [rewrite get_map; destruct (get (Branch l v r) k), w; reflexivity|].
  destruct k; cbn [get]; auto. destruct v, v'; try apply member_halves. destruct w; reflexivity.
Qed.

Fixpoint letters_of (own : fan) : trie region := match own with NoBlade => Empty | Blade k _ rest => put (letters_of rest) k Everywhere end.

Fixpoint carriers_of (t : tree fan) : trie region :=
  match t with Leaf own => letters_of own | Fork l r => side_by_side (carriers_of l) (carriers_of r) end.

Lemma member_carriers t k : forall w, member (or_nowhere (get (carriers_of t) k)) w = true <-> exists ns, In (k, ns) (blades (leaf_at t w)).
Proof.
  induction t as [own|l L r R]; intros w; cbn [carriers_of leaf_at]; [|rewrite member_side_by_side; destruct w; simpl; auto].
  induction own as [|j ms rest IH]; [simpl; firstorder discriminate|]. cbn [letters_of blades In]. rewrite get_put.
  destruct (Pos.eqb_spec k j) as [->|]; [split; eauto|]. rewrite IH. split; [intros []|intros (? & [[=]|]); [congruence|]]; eauto.
Qed.

(** Adds the sites of [R] that have one of the letters. *)
Fixpoint carrying (letters : set) (all : trie region) (R found : region) : region :=
  match letters, all with
  | Branch l v r, Branch l' v' r' => carrying l l' R (carrying r r' R (if v then union found (inter R (or_nowhere v')) else found))
  | _, _ => found
  end.

Lemma member_carrying R w letters : forall all found, member (carrying letters all R found) w = true <->
  member found w = true \/ exists k, mem letters k = true /\ member R w = true /\ member (or_nowhere (get all k)) w = true.
Proof.
  induction letters as [|l L v r R']; intros [|l' v' r'] found; cbn [carrying]; try (split; [auto|intros [|(k & ? & ? & ?)]; easy]).
  rewrite L, R'. split.
  - intros [[Own|[k]]|[k]]; [|right; exists (xI k); auto|right; exists (xO k); auto]. destruct v; auto.
    rewrite member_union, member_inter, orb_true_iff, andb_true_iff in Own. destruct Own; auto. right. exists xH. auto.
  - intros [Old|([k|k|] & Has & In & Carries)]; [|eauto 6..|]; left; left; destruct v; auto; try easy; rewrite member_union, member_inter, orb_true_iff, andb_true_iff; auto.
Qed.

Record graph := { sites : tree site; copied : region; fans : tree fan; carriers : trie region }.

Definition neighbours (G : graph) (w : positive) : list neighbour := snd (leaf_at (sites G) w).

(** Many keys lead to each leaf. This one is the site's own. *)
Definition is_site (G : graph) (w : positive) : Prop := fst (leaf_at (sites G) w) = w.

Definition is_parent (n : neighbour) : bool := match kin n with Parent => true | _ => false end.
Definition is_same (n : neighbour) : bool := match kin n with Same => true | _ => false end.
Definition is_child (n : neighbour) : bool := match kin n with Children _ => true | _ => false end.

(** How many copies a neighbour stands for, with [many] for any number. Parents are counted apart. *)
Definition weight (many : N) (n : neighbour) : N :=
  match kin n with Same | Single => 1 | Children times => Npos times | Parent => 0 | Many => many end.

Class unfolding (G : graph) := {
  copies : Type;
  site_of : copies -> positive;
  (** [via n x y]: [y] is one of the copies that neighbour [n] of [x] stands for. *)
  via : neighbour -> copies -> copies -> Prop;
  height : copies -> nat;
  only_copy : positive -> copies;

  fans_are : fans G = map_tree fan_of (sites G);
  carriers_are : carriers G = carriers_of (fans G);
  own_key : forall k, fst (leaf_at (sites G) k) = way_to (sites G) k;
  site_of_is_site : forall x, is_site G (site_of x);
  peer_is_site : forall w n, In n (neighbours G w) -> is_site G (peer n);
  has_copy : forall w, is_site G w -> exists x, site_of x = w;
  single_copy : forall w x, is_site G w -> member (copied G) w = false -> site_of x = w <-> x = only_copy w;

  via_peer : forall x n y, In n (neighbours G (site_of x)) -> via n x y -> site_of y = peer n;
  via_back : forall x n y s, In n (neighbours G (site_of x)) -> via n x y -> In s (letters n) ->
    exists m, In m (neighbours G (site_of y)) /\ via m y x /\ In (flip s) (letters m);
  via_onto : forall w n y, is_site G w -> In n (neighbours G w) -> is_child n = false -> site_of y = peer n ->
    exists x, site_of x = w /\ via n x y;
  via_kin : forall x n y, In n (neighbours G (site_of x)) ->
    match kin n with
    | Same => via n x y <-> y = x
    | Single => site_of y = peer n -> via n x y
    | Children _ => via n x y -> height x < height y
    | Parent => via n x y -> height y < height x
    | Many => True
    end;

  neighbours_differ : forall x, NoDup (neighbours G (site_of x));
  via_apart : forall x n m y, In n (neighbours G (site_of x)) -> In m (neighbours G (site_of x)) ->
    via n x y -> via m x y -> n = m;
  via_least : forall x n, In n (neighbours G (site_of x)) -> at_least (weight 1 n) (via n x);
  via_most : forall x n i many, In n (neighbours G (site_of x)) -> is_parent n = false ->
    at_least i (via n x) -> (i <= many -> i <= weight many n)%N;
  has_itself : forall x, exists n, In n (neighbours G (site_of x)) /\ is_same n = true;
  has_parent : forall x, existsb is_parent (neighbours G (site_of x)) = true ->
    exists n y, In n (neighbours G (site_of x)) /\ is_parent n = true /\ via n x y;
  single_is_orphan : forall x n, In n (neighbours G (site_of x)) -> member (copied G) (site_of x) = false -> is_parent n = false;
  one_parent : forall x n m y z, In n (neighbours G (site_of x)) -> In m (neighbours G (site_of x)) ->
    is_parent n = true -> is_parent m = true -> via n x y -> via m x z -> y = z
}.

Definition sites_in (G : graph) (R : region) : list site := leaves (sites G) R [].

Definition region_of (ws : list positive) : region := fold_left (fun R w => insert w R) ws Nowhere.

Section Facts.
  Context {G : graph} {U : unfolding G}.

  (** The edges that the certificate lists. *)
  Definition listed (s : symbol) (x y : copies) : Prop :=
    exists n, In n (neighbours G (site_of x)) /\ via n x y /\ In s (letters n).

  Lemma listed_flip s x y : listed (flip s) x y <-> listed s y x.
  Proof. split; intros (n & ? & ? & ?); [rewrite <- (flip_flip s)|]; eapply via_back; eauto. Qed.

  Lemma via_same x n y : In n (neighbours G (site_of x)) -> is_same n = true -> via n x y <-> y = x.
  Proof. intros H%(via_kin _ _ y). unfold is_same. destruct (kin n); easy. Qed.

  Lemma via_some x n : In n (neighbours G (site_of x)) -> is_parent n = false -> exists y, via n x y.
  Proof.
    intros (ys & _ & Length & All)%via_least. unfold is_parent, weight in *.
    destruct ys as [|y]; [|exists y; apply All; left; auto]. destruct (kin n); simpl in *; try discriminate. lia.
  Qed.

  Lemma leaf_of_site w : is_site G w -> leaf_at (sites G) w = (w, neighbours G w).
  Proof. unfold is_site, neighbours. destruct leaf_at. simpl. congruence. Qed.

  Lemma in_sites_in R w ns : In (w, ns) (sites_in G R) <-> is_site G w /\ member R w = true /\ ns = neighbours G w.
  Proof.
    unfold sites_in. rewrite in_leaves. split.
    - intros [[]|(k & E & H)]. assert (K := own_key k). assert (L := leaf_at_way (sites G) k).
      unfold is_site, neighbours, site in *. rewrite E in K, L. simpl in K. rewrite <- K in L, H. rewrite L. auto.
    - intros (Site & ? & ->). right. exists w. rewrite <- own_key, Site. auto using leaf_of_site.
  Qed.

  Lemma member_insert v R w : is_site G v -> is_site G w -> member (insert v R) w = true <-> w = v \/ member R w = true.
  Proof.
    unfold is_site. rewrite !own_key. intros Hv Hw. split; [|apply insert_adds]. rewrite <- Hv, <- Hw. apply insert_adds_only.
  Qed.

  Lemma region_of_covers ws w : In w ws -> member (region_of ws) w = true.
  Proof.
    unfold region_of. rewrite <- fold_left_rev_right, in_rev.
    induction (rev ws) as [|v]; simpl; [tauto|]. intros H. apply insert_adds. intuition.
  Qed.

  Lemma region_of_only ws w : (forall v, In v ws -> is_site G v) -> is_site G w -> member (region_of ws) w = true -> In w ws.
  Proof.
    unfold region_of. rewrite <- fold_left_rev_right. setoid_rewrite in_rev.
    induction (rev ws) as [|v]; simpl; [discriminate|]. intros ? ?. rewrite member_insert by auto. intuition.
  Qed.

  Lemma select_sites f R x : member (select f (sites G) R) (site_of x) = true ->
    f (site_of x, neighbours G (site_of x)) = true.
  Proof. rewrite <- leaf_of_site by apply site_of_is_site. apply member_select. Qed.

  Lemma every_site f x : every_leaf f (sites G) = true -> f (site_of x, neighbours G (site_of x)) = true.
  Proof. rewrite <- leaf_of_site by apply site_of_is_site. intros H. apply (every_leaf_at H). Qed.
End Facts.
