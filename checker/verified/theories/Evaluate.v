(** * Finds where literals surely hold in a model

    An untrusted plan says which literal to work out next, and on which region. Each task draws
    only sound conclusions from what is known, so a poor plan can leave a value open, but not make
    it wrong. *)

From Cpdl Require Import Basics Map Literals Clauses Automata Terms Counting Translate Words.
From Cpdl Require Import Regions Graph Search Routes Neighbours Steps Relations.

(** The terms that count worlds, other than those of a certificate's own making. *)
Inductive question := Successors (n : positive) (s : symbol) (l : literal) | Looping (s : symbol) | Overlapping (s r : symbol).

Inductive task :=
| Forget (l : literal)
(** An atom, a conjunction or a reach term, or the negation of one. *)
| Unfold (l : literal) (R : region)
(** The term of a question if [affirm], and else its negation. [backwards] is shown what is known
    of the question's literal, and says whether to start inside that, or outside it, instead of from [R]. *)
| Count (affirm : bool) (q : question) (R : region) (backwards : bool -> region -> bool)
(** A conjunction, nested at most so deep, which says that no step along any of some symbols leads to [k]. A box over a choice is one. *)
| Boxes (l k : literal) (depth : nat) (R : region) (backwards : bool -> region -> bool).

Definition wanted (q : question) : N := Npos match q with Successors n _ _ => n | _ => 1 end.
Definition direction (q : question) : symbol := match q with Successors _ s _ | Looping s | Overlapping s _ => s end.
Definition sought (q : question) : literal := match q with Successors _ _ l => l | _ => truth end.

Definition is_step (q : question) : bool := match q with Successors 1 _ _ => true | _ => false end.

Definition question_term (T : terms) (q : question) : option literal :=
  match q with
  | Successors 1 s l => term T (TStep s l)
  | Successors n s l => do k <- swap T l; count_edges T (Npos n) s k
  | Looping s => do k <- term T TSame; count_edges T 1 s k
  | Overlapping s r => do k <- term T (TEdge r); count_edges T 1 s k
  end.

Fixpoint boxes_in (T : terms) (k : literal) (depth : nat) (found : list symbol) (l : literal) : option (list symbol) :=
  match depth, node_of T (term_of l), l with
  | S depth, Some (TAnd parts), Is _ => try_fold (boxes_in T k depth) parts found
  | _, Some (TStep s body), No _ => require literal_eqb body k; Some (s :: found)
  | _, _, _ => None
  end.

(** The steps along any of these symbols, if they have no edges but those listed for one of them. *)
Definition near_any (guides : guide) (all : list symbol) : option near :=
  let own := set_of symbol_key all in
  require forallb (fun s => given nr <- near_at guides s; simple nr && negb (stays nr) && forallb (fun e => mem own (fst e)) (entries (short_letters nr))) all;
  Some {| short_letters := own; stays := false; simple := true |}.

Section Evaluate.
  Variables (T : terms) (guides : guide) (G : graph) (extent : atom -> region).
  (** Without it, the witness of a diamond is sought only nearby, and never by going up. *)
  Variable thorough : bool.

  Section Task.
    Variable known : knowledge.

    (** The second condition that a question puts on a neighbour, and whether that is exact. *)
    Definition also (q : question) : option ((neighbour -> bool) * bool) :=
      match q with
      | Successors _ _ _ => Some (any_neighbour, true)
      | Looping _ => Some (is_same, true)
      | Overlapping _ r => do nr <- near_at guides r; Some (along nr, simple nr)
      end.

    Definition ends_along (surely : bool) follow (s : symbol) (w : positive) : option region :=
      do r <- symbol_route guides s; ends G known r surely follow w.

    Definition far_enough (q : question) (w : positive) : bool :=
      given far <- ends_along true not_parent (direction q) w;
      match q with
      | Successors n _ l =>
          let ws := map fst (sites_in G (inter far (sure known l))) in
          given _ <- distinct ws Empty; N.leb (Npos n) (N.of_nat (length ws))
      | Looping s => member (minus far (copied G)) w || given still <- ends_along true is_same s w; member still w
      | Overlapping _ r =>
          given other <- ends_along true not_parent r w;
          if sites_in G (minus (inter far other) (copied G)) then false else true
      end.

    Definition far_few (q : question) (w : positive) : bool :=
      match q with
      | Successors n s l =>
          given far <- ends_along false any_neighbour s w;
          let hits := narrow known false l far in
          is_empty (inter hits (copied G)) && N.ltb (N.of_nat (length (sites_in G hits))) (Npos n)
      | Looping s => given r <- symbol_route guides s; never_returns G known r w
      | Overlapping s r =>
          given far <- ends_along false any_neighbour s w;
          given other <- ends_along false any_neighbour r w; is_empty (inter far other)
      end.

    Definition far_affirm (q : question) (R : region) : option region :=
      match q with
      | Successors 1 s l => do r <- symbol_route guides s; surely_reaches G known r true l R
      | _ => Some (select (fun s => far_enough q (fst s)) (sites G) R)
      end.

    Definition far_deny (q : question) (R : region) : option region :=
      match q with
      | Successors 1 s l => do r <- symbol_route guides s; never_reaches G known r l R
      | _ => Some (select (fun s => far_few q (fst s)) (sites G) R)
      end.

    Definition count (affirm : bool) (q : question) (R : region) (backwards : bool -> region -> bool) : option region :=
      do nr <- near_at guides (direction q);
      do (second, exact) <- also q;
      if affirm then
        let hits := sure known (sought q) in
        let fits n := along nr n && second n && member hits (peer n) in
        let enough := select (fun s => surely_enough (wanted q) fits (snd s)) (sites G) in
        let close :=
          if negb (is_step q) then enough (leaving G nr (if backwards true hits then inter R (sources G nr hits) else R)) else
          let (direct, upwards) :=
            if backwards true hits
            then (step_backwards G nr hits, if is_empty (copied G) then Nowhere else inter R (peers G (converses (short_letters nr)) is_child hits))
            else if negb (stays nr) && backwards false hits then
              let doubtful := sources G nr (minus Everywhere hits) in
              (step_anywhere G nr doubtful R, leaving G nr (inter R (union doubtful (copied G))))
            else let R := leaving G nr R in (step_forwards G nr hits R, inter R (copied G)) in
          union direct (enough (minus upwards direct)) in
        if negb thorough || simple nr && exact then Some close else do far <- far_affirm q R; Some (union close far)
      else if simple nr && exact then
        let misses := sure known (neg (sought q)) in
        let fits n := along nr n && second n && negb (member misses (peer n)) in
        let few := select (fun s => surely_few (wanted q) fits (snd s)) (sites G) in
        if backwards false misses
        then let open := sources G nr (minus Everywhere misses) in
             Some (union (minus Everywhere open) (if is_step q then Nowhere else few (inter R open)))
        else let open := leaving G nr R in Some (union (minus R open) (if is_step q then steps_within G nr misses open else few open))
      else far_deny q R.

    Definition unfold (l : literal) (R : region) : option region :=
      do n <- node_of T (term_of l);
      match n, l with
      | TAtom a, Is _ => Some (extent a)
      | TAtom a, No _ => Some (minus Everywhere (extent a))
      | TAnd parts, Is _ => Some (fold_right (fun k rest => inter rest (sure known k)) R parts)
      | TAnd parts, No _ => Some (union_of (fun k => inter R (sure known (neg k))) parts)
      | TReach a 1 k, Is _ => do r <- automaton_route guides a; surely_reaches G known r thorough k R
      | TReach a 1 k, No _ => do r <- automaton_route guides a; never_reaches G known r k R
      | _, _ => None
      end.

    Definition perform (t : task) : option knowledge :=
      match t with
      | Forget l => Some (put_literal known l Nowhere)
      | Unfold l R => do found <- unfold l R; Some (put_literal known l found)
      | Count affirm q R backwards =>
          require is_world T (sought q);
          do l <- question_term T q; do found <- count affirm q R backwards;
          Some (put_literal known (if affirm then l else neg l) found)
      | Boxes l k depth R backwards =>
          do all <- boxes_in T k depth [] l; do nr <- near_any guides all;
          let misses := sure known (neg k) in
          Some (put_literal known l (if backwards false misses then minus Everywhere (sources G nr (minus Everywhere misses)) else steps_within G nr misses R))
      end.
  End Task.

  (** The claims, each a literal with a region, that the plan leaves open. *)
  Definition unmet (plan : list task) (claims : list (literal * region)) : option (list (literal * region)) :=
    do known <- try_fold perform plan (put_literal no_literals truth Everywhere);
    Some (filter (fun '(l, R) => negb (is_empty (minus R (sure known l)))) claims).
End Evaluate.

Section Sound.
  Context {G : graph} {U : unfolding G} (Rs : relations) (extent : atom -> region).
  Hypotheses (Plain : are_plain Rs = true) (Uses : uses_all Rs G = true).
  Variable naming : name -> copies.

  Definition unfolded : structure :=
    {| world := copies; valuation p x := member (extent (Proposition p)) (site_of x) = true; named := naming;
       relation a := related Rs (Forward a) |}.

  Lemma edge_related s x y : edge unfolded s x y <-> related Rs s x y.
  Proof. destruct s; [reflexivity|symmetry; apply related_backward]. Qed.

  Context {T V} {Sound : Interprets unfolded T V}.
  Hypothesis Extent : forall a (x : copies), has unfolded a x <-> member (extent a) (site_of x) = true.

  Notation guides := (guide_of T Rs).
  Notation at_ R x := (member R (site_of x) = true).
  Let holding : literal -> copies -> Prop := here V.
  Let Truth : forall x, holding truth x := truth_here.
  Local Hint Resolve site_of_is_site : core.

  Lemma runs_related A x y : runs V A 1 x y <-> path holding (related Rs) (machine_of A) x y.
  Proof. unfold runs. rewrite <- path_of. split; apply path_mono; auto; intros s u v; apply edge_related. Qed.

  Definition besides (q : question) (x y : copies) : Prop :=
    match q with Successors _ _ _ => True | Looping _ => y = x | Overlapping _ r => related Rs r x y end.

  Definition answers (q : question) (x : copies) : Prop :=
    at_least (wanted q) (fun y => related Rs (direction q) x y /\ besides q x y /\ holding (sought q) y).

  Lemma question_means q l x : question_term T q = Some l -> is_world T (sought q) = true -> holding l x <-> answers q x.
  Proof.
    intros H World%is_world_sound. unfold answers, holding, here.
    assert (Counted : forall n s k, (do j <- swap T k; count_edges T n s j) = Some l -> worldly V k ->
      value V l x x <-> at_least n (fun y : copies => related Rs s x y /\ True /\ value V k y y)).
    { intros n s k E W. destruct swap eqn:S; [|discriminate]. rewrite (count_edges_value _ _ _ _ E). apply at_least_iff.
      intros y. rewrite (swap_value _ _ S), edge_related, (W y x). tauto. }
    destruct q as [[n|n|] s k|s|s r]; simpl in H; auto.
    1: { apply term_means in H as [_ E]. unfold wanted. rewrite E, at_least_1. setoid_rewrite edge_related. firstorder. }
    all: destruct term eqn:K; [apply term_means in K|discriminate]; rewrite (count_edges_value _ _ _ _ H); apply at_least_iff;
      intros y; rewrite (K x y), !edge_related; pose proof (Truth y); simpl; intuition.
  Qed.

  Section Task.
    Variable known : knowledge.
    Hypothesis Known : is_known holding known.

    Lemma also_sound q second exact x n y : also guides q = Some (second, exact) ->
      In n (neighbours G (site_of x)) -> via n x y ->
      (second n = true -> besides q x y) /\ (exact = true -> besides q x y -> second n = true).
    Proof.
      intros H Hn Via. destruct q; simpl in H; succeed; simpl; auto.
      - split; [intros; eapply via_same; eauto|]. intros _ ->. destruct (has_itself x) as (m & ? & ?).
        rewrite (via_apart x n m x); auto. apply via_same; auto.
      - apply near_at_sound in Heqo; auto. split; [intros; eapply along_sound; eauto|]. intros Simple Far.
        destruct (along_complete _ _ _ _ Heqo Simple Far) as (m & ? & ? & ?). rewrite (via_apart x n m y); auto.
    Qed.

    Lemma may_end_along s x y S : ends_along guides G known false any_neighbour s (site_of x) = Some S ->
      related Rs s x y -> at_ S y.
    Proof.
      unfold ends_along. destruct (symbol_route _ _) eqn:E; [|discriminate]. eapply may_ends; eauto using symbol_route_sound.
    Qed.

    Lemma sure_end_along s x S v : ends_along guides G known true not_parent s (site_of x) = Some S ->
      is_site G v -> member S v = true -> exists y, site_of y = v /\ related Rs s x y.
    Proof.
      unfold ends_along. destruct (symbol_route _ _) eqn:E; [|discriminate]. apply (symbol_route_sound _ Plain holding) in E; auto.
      intros H ? ?. destruct (sure_ends _ _ _ _ Known E _ (fun _ => True) _ _ v H) as (y & ? & _ & ?); eauto.
      intros y n _ Hn [z ?]%negb_true_iff%(via_some _ _ Hn). eauto.
    Qed.

    Lemma same_single (x y : copies) : site_of y = site_of x -> member (copied G) (site_of x) = false -> y = x.
    Proof. intros. transitivity (only_copy (site_of x)); [|symmetry]; apply single_copy; auto. Qed.

    Lemma far_enough_sound q x : far_enough guides G known q (site_of x) = true -> answers q x.
    Proof.
      unfold far_enough, answers. destruct ends_along as [far|] eqn:Far; [|discriminate].
      pose proof (fun v => sure_end_along _ _ _ v Far) as Ends. destruct q as [n s l|s|s r]; simpl in *.
      - destruct distinct eqn:D; [apply distinct_spec in D as [D _]|discriminate]. intros Le%N.leb_le.
        apply (at_least_fewer _ _ _ Le), (at_least_over site_of); auto.
        intros v ([] & <- & (? & H & _)%in_sites_in)%in_map_iff. rewrite member_inter in H.
        apply andb_prop in H as [(y & <- & ?)%Ends ?]; auto. exists y. repeat split; auto. apply Known. auto.
      - intros H. apply at_least_1. exists x. split; auto. apply orb_prop in H as [H|H].
        + rewrite member_minus in H. apply andb_prop in H as [(y & E & ?)%Ends ?%negb_true_iff]; auto.
          apply same_single in E; congruence.
        + unfold ends_along in H. destruct (symbol_route _ _) eqn:E; [|discriminate]. destruct ends eqn:Still; [|discriminate].
          apply (symbol_route_sound _ Plain holding) in E; auto.
          destruct (sure_ends _ _ _ _ Known E _ (eq x) _ _ (site_of x) Still) as (y & _ & <- & ?); auto.
          intros y n <- ? ?. exists x. rewrite via_same; auto.
      - destruct (ends_along _ _ _ _ _ r) as [other|] eqn:Other; [|discriminate].
        destruct sites_in as [|[v ns]] eqn:E; [discriminate|intros _].
        assert (H : In (v, ns) (sites_in G (minus (inter far other) (copied G)))) by (rewrite E; left; auto).
        apply in_sites_in in H as (? & H & _).
        rewrite member_minus, member_inter in H. apply andb_prop in H as [[A B]%andb_prop ?%negb_true_iff].
        apply Ends in A as (y & <- & ?); auto. apply (sure_end_along _ _ _ _ Other) in B as (z & ->%same_single & ?); auto.
        apply at_least_1. eauto.
    Qed.

    Lemma far_few_sound q x : far_few guides G known q (site_of x) = true -> ~ answers q x.
    Proof.
      unfold far_few, answers. destruct q as [n s l|s|s r]; cbn [wanted direction besides sought].
      - destruct ends_along as [far|] eqn:Far; [|discriminate]. set (hits := narrow _ _ _ _).
        intros [Single Few%N.ltb_lt]%andb_prop Many.
        apply (at_least_mono _ _ (fun y => at_ hits y)) in Many.
        2: { intros y (? & _ & ?). unfold hits. rewrite member_narrow, (may_end_along _ _ y _ Far), (may_hold holding); auto. }
        apply (at_most_listed (fun y => (site_of y, neighbours G (site_of y))) (sites_in G hits)) in Many; [unfold site, wanted in *; lia|..].
        + intros y ?. apply in_sites_in. auto.
        + intros y z _ Hit [= E _]. apply (is_empty_member _ (site_of z)) in Single. rewrite member_inter, Hit in Single.
          apply same_single; auto.
      - destruct (symbol_route _ _) eqn:E; [|discriminate]. intros H (y & Path & -> & _)%at_least_some. revert Path.
        eapply never_returns_sound; eauto using symbol_route_sound.
      - destruct ends_along eqn:A; [|discriminate]. destruct (ends_along _ _ _ _ _ r) eqn:B; [|discriminate].
        intros H (y & ? & ? & _)%at_least_some. apply (is_empty_member _ (site_of y)) in H.
        rewrite member_inter, (may_end_along _ _ _ _ A), (may_end_along _ _ _ _ B) in H; easy.
    Qed.

    Lemma far_affirm_sound q R S x : far_affirm guides G known q R = Some S -> at_ S x -> answers q x.
    Proof.
      destruct q as [[] s l| |]; try (intros [= <-] H%select_sites; apply far_enough_sound, H).
      cbn [far_affirm far_deny]. destruct (symbol_route _ _) eqn:E; [|discriminate]. apply (symbol_route_sound _ Plain holding) in E; auto.
      intros H (y & ? & ?)%(surely_reaches_sound _ _ _ _ Known E _ _ _ _ _ H). apply at_least_1. simpl. eauto.
    Qed.

    Lemma far_deny_sound q R S x : far_deny guides G known q R = Some S -> at_ S x -> ~ answers q x.
    Proof.
      destruct q as [[] s l| |]; try (intros [= <-] H%select_sites; apply far_few_sound, H).
      cbn [far_affirm far_deny]. destruct (symbol_route _ _) eqn:E; [|discriminate]. apply (symbol_route_sound _ Plain holding) in E; auto.
      intros H Hx (y & Path & _ & End)%at_least_some. apply (never_reaches_sound _ _ _ _ Known E _ _ _ _ _ H Hx Path End).
    Qed.

    Lemma count_sound thorough affirm q R backwards S x : count guides G thorough known affirm q R backwards = Some S ->
      at_ S x -> if affirm then answers q x else ~ answers q x.
    Proof.
      unfold count. destruct near_at as [nr|] eqn:Near; [apply near_at_sound in Near; auto|discriminate].
      destruct also as [[second exact]|] eqn:Also; [|discriminate]. pose proof (fun n y => also_sound _ _ _ x n y Also) as Second.
      destruct affirm.
      - set (enough := select _ _). assert (Enough : forall R, at_ (enough R) x -> answers q x).
        { intros R' H%select_sites. apply (surely_enough_sound _ _ _ _ H). intros n y Hn [[]%andb_prop Hit]%andb_prop Via.
          rewrite <- (via_peer _ _ _ Hn Via) in Hit. repeat split; [eapply along_sound|eapply Second|apply Known]; eauto. }
        set (close := if negb (is_step q) then _ else _). assert (at_ close x -> answers q x).
        { subst close. destruct (is_step q) eqn:Step; [|apply Enough].
          assert (Direct : (exists y, one_step nr x y /\ at_ (sure known (sought q)) y) -> answers q x).
          { intros (y & ?%Near & ?%Known). destruct q as [[]| |]; try discriminate. apply at_least_1. simpl. eauto. }
          cbn [negb]. destruct (backwards true _); [|destruct (negb (stays nr) && backwards false (sure known (sought q)))];
            rewrite member_union; intros []%orb_prop; eauto using step_backwards_sound, step_anywhere_sound, step_forwards_sound. }
        destruct (_ || _); [intros [= <-]; auto|]. destruct far_affirm eqn:Far; [intros [= <-]|discriminate].
        rewrite member_union. intros []%orb_prop; eauto using far_affirm_sound.
      - destruct (_ && _) eqn:Exact; [apply andb_prop in Exact as [Simple Exact]|apply far_deny_sound].
        set (few := select _ _). assert (Few : forall R, at_ (few R) x -> ~ answers q x).
        { intros R' H%select_sites. apply (surely_few_sound _ _ _ _ H). intros y (Path & ? & Hit).
          destruct (along_complete _ _ _ _ Near Simple Path) as (n & Hn & Along & Via). exists n. repeat split; auto.
          rewrite Along, (proj2 (Second n y Hn Via)), <- (via_peer _ _ _ Hn Via); auto. apply (may_hold holding _ Known _ _ Hit). }
        assert (Witness : answers q x -> exists y, one_step nr x y /\ at_ (minus Everywhere (sure known (neg (sought q)))) y).
        { intros (y & Path & _ & Hit)%at_least_some. exists y. split; [apply Near; auto|]. rewrite member_minus. apply (may_hold holding _ Known _ _ Hit). }
        destruct backwards; intros [= <-]; rewrite member_union, member_minus; intros [[In Out]%andb_prop|Rest]%orb_prop.
        + intros (y & ? & ?)%Witness. rewrite (sources_cover G nr _ x y) in Out; easy.
        + destruct is_step; [discriminate|eauto].
        + intros (y & ? & _)%Witness. rewrite (leaving_covers G nr _ x y) in Out; easy.
        + destruct is_step; [|eauto]. intros (y & Step & Hit)%Witness. rewrite member_minus, (steps_within_sound _ _ _ _ _ _ Rest Step) in Hit. discriminate.
    Qed.

    Lemma unfold_sound thorough l R S x : unfold T guides G extent thorough known l R = Some S -> at_ S x -> holding l x.
    Proof.
      unfold unfold. destruct node_of as [[a|parts| |a [] k| | | | |]|] eqn:N; try discriminate; apply node_means in N;
        unfold holding, here; destruct l as [t|t]; cbn [term_of value means] in *.
      - intros [= <-]. rewrite N, Extent. auto.
      - intros [= <-]. rewrite N, Extent, member_minus. destruct (member (extent a)); easy.
      - intros [= <-]. rewrite N. clear N. induction parts; simpl; [easy|]. rewrite member_inter.
        intros []%andb_prop l [<-|]; auto. apply Known. auto.
      - intros [= <-] (l & Hl & H)%member_union_of. rewrite N. rewrite member_inter in H. apply andb_prop in H as [_ H].
        intros All. apply (proj2 (Known l x) H), All, Hl.
      - destruct automaton_route eqn:E; [|discriminate]. apply (automaton_route_sound _ Plain holding) in E; auto.
        intros H (y & ?%runs_related & ?)%(surely_reaches_sound _ _ _ _ Known E _ _ _ _ _ H). apply N. eauto.
      - destruct automaton_route eqn:E; [|discriminate]. apply (automaton_route_sound _ Plain holding) in E; auto.
        intros H Hx (y & Path%runs_related & End)%(proj2 N). apply (never_reaches_sound _ _ _ _ Known E _ _ _ _ _ H Hx Path End).
    Qed.

    Lemma boxes_in_sound k x depth : forall found l all, boxes_in T k depth found l = Some all ->
      incl found all /\ ((forall s y, In s all -> related Rs s x y -> ~ holding k y) -> holding l x).
    Proof.
      assert (Box : forall found t s body all, node_of T t = Some (TStep s body) -> (require literal_eqb body k; Some (s :: found)) = Some all ->
        incl found all /\ ((forall s y, In s all -> related Rs s x y -> ~ holding k y) -> holding (No t) x)).
      { intros found t s body all [_ Means]%node_means E. destruct (literal_eqb_spec body k) as [->|]; [injection E as <-|discriminate].
        split; [apply incl_tl, incl_refl|]. intros Never (y & ?%edge_related & ?)%Means. apply (Never s y); simpl; auto. }
      induction depth as [|depth IH]; intros found [t|t] all; cbn [boxes_in term_of]; destruct node_of as [[|parts| | | | | | |]|] eqn:N; try discriminate; eauto.
      apply node_means in N. unfold holding at 2, here. cbn [value]. rewrite (N x x). clear N. revert found.
      induction parts as [|p parts Later]; cbn [try_fold]; intros found E; [injection E as <-; split; [apply incl_refl|easy]|].
      destruct boxes_in as [more|] eqn:First; [|discriminate]. apply IH in First as [? Holds]. apply Later in E as [? Rest].
      split; [eapply incl_tran; eauto|]. intros Never l [<-|]; [apply Holds|apply Rest]; eauto.
    Qed.

    Lemma near_any_covers all nr s x y : near_any guides all = Some nr -> In s all -> related Rs s x y -> one_step nr x y.
    Proof.
      unfold near_any. destruct forallb eqn:All; intros [= <-] Has%(forallb_in All) Path. destruct near_at as [own|] eqn:Near; [apply near_at_sound in Near; auto|discriminate].
      apply andb_prop in Has as [[Simple Moves%negb_true_iff]%andb_prop Within]. apply (proj2 (Near x y) Simple) in Path as [[]|(r & Letter & ?)]; [congruence|].
      right. exists r. split; auto. unfold mem in Letter. destruct get eqn:E; [|discriminate]. apply in_entries in E. apply (forallb_in Within E).
    Qed.

    Lemma boxes_sound l k depth all nr (backwards : bool) R x : boxes_in T k depth [] l = Some all -> near_any guides all = Some nr ->
      at_ (if backwards then minus Everywhere (sources G nr (minus Everywhere (sure known (neg k)))) else steps_within G nr (sure known (neg k)) R) x -> holding l x.
    Proof.
      intros [_ Holds]%(boxes_in_sound _ x) Near Has. apply Holds. intros s y Listed Step%(near_any_covers _ _ _ _ _ Near Listed). apply Known.
      destruct backwards; [|eapply steps_within_sound; eauto]. destruct (member (sure known (neg k)) (site_of y)) eqn:E; auto.
      rewrite member_minus, (sources_cover G nr _ x y Step) in Has; [discriminate|]. rewrite member_minus, E. auto.
    Qed.
  End Task.

  Lemma known_put known l S : is_known holding known -> (forall x, at_ S x -> holding l x) ->
    is_known holding (put_literal known l S).
  Proof.
    intros Known New k x. unfold sure. rewrite !get_put_literal.
    split; (destruct literal_eqb eqn:E; [apply literal_detects in E as <-|apply Known]); auto.
    intros H. apply (value_neg V k x x), New, H.
  Qed.

  Theorem unmet_sound thorough plan claims open l R x : unmet T guides G extent thorough plan claims = Some open ->
    In (l, R) claims -> at_ R x -> In (l, R) open \/ here V l x.
  Proof.
    unfold unmet. destruct try_fold as [known|] eqn:E; [intros [= <-] Claim Hx|discriminate].
    apply (try_fold_keeps (is_known holding)) in E; [| |apply known_put; [apply nothing_known|auto]].
    - rewrite filter_In. destruct is_empty eqn:Met; auto. right. eapply E, member_minus_empty; eauto.
    - clear E. intros old [k|k S|affirm q S backwards|k body depth S backwards] new; cbn [perform]; intros H Old; succeed;
        apply known_put; auto; intros y Hy; [discriminate|eapply unfold_sound; eauto| |eapply boxes_sound; eauto].
      eapply count_sound in Hy; eauto. destruct affirm; [|apply value_neg]; fold (here V l0 y); fold holding;
        rewrite question_means; eauto.
  Qed.
End Sound.
