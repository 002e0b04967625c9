(** * The relations of a model, closed or generated, and the check that they obey the inclusions *)

From Cpdl Require Import Basics Map Explore Literals Automata Terms Guarded Translate Words Languages.
From Cpdl Require Import Regions Graph Search Routes Neighbours Steps.

(** They are the same for all the models of a certificate. *)
Record relations := {
  generated : trie automaton;
  (** The programs that may have a listed edge. *)
  in_use : set;
  (** Hints: the symbols and the automata that the problem's terms have. *)
  asked_symbols : list symbol;
  asked_automata : list positive
}.

Definition uses (Rs : relations) (s : symbol) : bool := match s with Forward a | Backward a => mem (in_use Rs) a end.

Definition both_machines := trie (machine positive * machine positive).

Definition machines_of (Rs : relations) : both_machines := map_trie (fun A => (machine_of A, mirror A 1)) (generated Rs).

Definition machine_for (all : both_machines) (s : symbol) : option (machine positive) :=
  match s with Forward a => option_map fst (get all a) | Backward a => option_map snd (get all a) end.

Fixpoint pair_key (a b : positive) : positive :=
  match a with xH => b~1 | xO a => (pair_key a b)~0~0 | xI a => (pair_key a b)~1~0 end.

Lemma pair_key_inj a : forall b c d, pair_key a b = pair_key c d -> a = c /\ b = d.
Proof. induction a; intros b [] d [= E]; auto; apply IHa in E as [-> ->]; auto. Qed.

Definition nested_key (c : nested) : positive :=
  match c with (q, None) => Pos.pred_double q | (q, Some (s, r)) => (pair_key q (pair_key (symbol_key s) r))~0 end.

Lemma nested_key_inj c d : nested_key c = nested_key d -> c = d.
Proof.
  destruct c as [p [[]|]], d as [q [[]|]]; simpl; try lia; [|intros; f_equal; lia].
  intros [= [-> [->%symbol_key_inj ->]%pair_key_inj]%pair_key_inj]. auto.
Qed.

(** The paths of [outer] over the relations, as a route over the listed edges. *)
Definition route_of (all : both_machines) (outer : machine positive) : option route :=
  let K := substitute (machine_for all) false outer in
  do states <- explore nested_states (fun c => map snd (moves K c)) unlimited [(xH, None)];
  Some (make_route (flat_map (fun c => let p := nested_key c in map (fun '(a, d) => (p, (a, nested_key d))) (moves K c)) states)
                   (map nested_key (filter (accepts K) states))).

(** What the evaluation needs to know about the relations. *)
Record guide := {
  nears : trie near;
  symbol_route : symbol -> option route;
  automaton_routes : trie (option route)
}.

Definition near_at (guides : guide) (s : symbol) : option near := get (nears guides) (symbol_key s).
Definition automaton_route (guides : guide) (a : positive) : option route := do r <- get (automaton_routes guides) a; r.

Definition near_symbol (Rs : relations) (all : both_machines) (s : symbol) : near :=
  match machine_for all s with Some K => near_of (uses Rs) K | None => near_letter s end.

Definition guide_of (T : terms) (Rs : relations) : guide :=
  let all := machines_of Rs in
  let nears := tabulate symbol_key (near_symbol Rs all) (asked_symbols Rs) in
  let route_for s := route_of all (single (Go s)) in
  (* Only an overlap with another relation searches along a simple one. *)
  let routes := tabulate symbol_key route_for (filter (fun s => negb (given nr <- get nears (symbol_key s); simple nr)) (asked_symbols Rs)) in
  {| nears := nears;
     symbol_route s := match get routes (symbol_key s) with Some r => r | None => route_for s end;
     automaton_routes := tabulate id (fun a => route_of all (machine_of (automaton_of T a))) (asked_automata Rs) |}.

Definition are_plain (Rs : relations) : bool := forallb is_plain (values (generated Rs) []).

Definition left_side (b : both_ways * name) : automaton := guarded (fst (fst b)).

(** For generated relations, every word of the left side must be one of the right side. *)
Definition is_closed_under (Rs : relations) (all : both_machines) (b : both_ways * name) : option bool :=
  let right := Forward (snd b) in
  included nested_states positives (uses Rs) (substitute (machine_for all) false (machine_of (left_side b)))
    match machine_for all right with Some K => K | None => single (Go right) end.

(** For listed relations, every path of the left side must end along an edge of the right side. *)
Definition has_edges_for (Rs : relations) (G : graph) (b : both_ways * name) : bool :=
  let left := machine_of (left_side b) in
  let nr := near_of (uses Rs) left in
  let is_right n := existsb (symbol_eqb (Forward (snd b))) (letters n) in
  if simple nr then
    let open := leaving G nr Everywhere in
    is_empty (minus open (select (each_along (short_letters nr) (fun _ => is_right)) (fans G) open))
    && (negb (stays nr) || every_leaf (fun s => forallb (fun n => negb (is_same n) || is_right n) (snd s)) (sites G))
  else
  given r <- route_of Empty left;
  every_leaf (fun '(w, ns) =>
    let is_unique n := match kin n with Single => true | Same => negb (member (copied G) w) | _ => false end in
    given far <- ends G no_literals r false any_neighbour w;
    is_empty far || is_empty (minus far (region_of (map peer (filter (fun n => is_unique n && is_right n) ns))))) (sites G).

Definition uses_all (Rs : relations) (G : graph) : bool :=
  every_leaf (fun s => forallb (fun n => forallb (uses Rs) (letters n)) (snd s)) (sites G).

Section Sound.
  Context {G : graph} {U : unfolding G} (Rs : relations).
  Hypotheses (Plain : are_plain Rs = true) (Uses : uses_all Rs G = true).

  Notation inner := (machine_for (machines_of Rs)).

  Definition related : symbol -> copies -> copies -> Prop := expanded inner false anything listed.

  Lemma listed_in_use s x y : listed s x y -> uses Rs s = true.
  Proof. intros (n & Hn & _ & Hs). apply (forallb_in (forallb_in (every_site _ x Uses) Hn) Hs). Qed.

  Lemma expanded_runs holding s x y : expanded inner false holding listed s x y <->
    match s with
    | Forward a => match get (generated Rs) a with Some A => run holding listed (machine_of A) xH x y | None => listed s x y end
    | Backward a => match get (generated Rs) a with Some A => run holding listed (machine_of A) xH y x | None => listed s x y end
    end.
  Proof.
    unfold expanded, machine_for, machines_of. destruct s; rewrite get_map; destruct (get (generated Rs) a); cbn [option_map fst snd];
      rewrite ?path_of, ?(mirror_path _ _ listed_flip); intuition discriminate.
  Qed.

  Lemma related_backward a x y : related (Backward a) x y <-> related (Forward a) y x.
  Proof. unfold related. rewrite !expanded_runs. destruct get; [reflexivity|apply (listed_flip (Forward a))]. Qed.

  Lemma related_with (holding : literal -> copies -> Prop) s x y : (forall z, holding truth z) ->
    related s x y <-> expanded inner false holding listed s x y.
  Proof.
    intros Truth. unfold related. rewrite !expanded_runs.
    destruct s; (destruct get as [A|] eqn:E; [|reflexivity]); split; apply run_tests; try easy; intros l z Test _;
      (assert (HA : In A (values (generated Rs) [])) by (apply in_values; eauto));
      rewrite (literal_detects _ _ (forallb_in (forallb_in Plain HA) Test)); auto.
  Qed.

  Lemma route_of_sound (holding : literal -> copies -> Prop) all outer r : (forall z, holding truth z) -> starts outer = [xH] ->
    route_of all outer = Some r -> is_route holding r (path holding (expanded (machine_for all) false holding listed) outer).
  Proof.
    intros Truth Start. unfold route_of. set (K := substitute _ _ _). destruct explore as [states|] eqn:E; [|discriminate].
    assert (Reach := explore_exact _ _ _ _ _ E). clear E. intros [= <-]. split; [reflexivity|]. intros x y.
    rewrite <- substitute_path by auto. fold K. transitivity (run holding listed K (xH, None) x y).
    { unfold path, K at 1. simpl starts. rewrite Start. simpl. split; [intros (? & [<-|[]] & ?)|]; eauto. }
    assert (Seen : In (xH, None) states) by (apply Reach, reachable_start; left; auto).
    change xH with (nested_key (xH, None)) at 2. revert Seen. generalize (xH, @None (symbol * positive)) at 1 2 3 as c.
    intros c Seen. split.
    - induction 1 as [c x|c a d x y z Move Pass _ IH]; [apply travels_end, in_map, filter_In; split; assumption|].
      eapply travels_move; [|exact Pass|apply IH].
      + apply in_flat_map. exists c. split; auto. apply in_map_iff. exists (a, d). auto.
      + eapply Reach, reachable_next; [apply Reach, Seen|apply (in_map snd _ _ Move)].
    - clear Seen. remember (nested_key c) as p eqn:Key. intros Path. revert c Key.
      induction Path as [q x End|p a q x y z Arc Pass _ IH]; intros c ->.
      + apply in_map_iff in End as (? & ->%nested_key_inj & []%filter_In). constructor. auto.
      + apply in_flat_map in Arc as (? & _ & ([] & [= ->%nested_key_inj -> <-] & ?)%in_map_iff). eauto using run_move.
  Qed.

  Lemma related_route (holding : literal -> copies -> Prop) outer r : (forall z, holding truth z) -> starts outer = [xH] ->
    route_of (machines_of Rs) outer = Some r -> is_route holding r (path holding related outer).
  Proof.
    intros Truth Start [? Route]%(route_of_sound holding); auto. split; auto. intros x y. rewrite <- Route.
    split; apply path_mono; auto; intros s u v; apply related_with, Truth.
  Qed.

  Lemma near_at_sound T s nr : near_at (guide_of T Rs) s = Some nr -> is_near nr (related s).
  Proof.
    intros ->%get_tabulate; [|apply symbol_key_inj]. unfold near_symbol, related, expanded.
    destruct (inner s); [|apply near_letter_sound]. eapply is_near_iff, near_of_sound, listed_in_use. intuition discriminate.
  Qed.

  Lemma symbol_route_sound (holding : literal -> copies -> Prop) T s r : (forall z, holding truth z) ->
    symbol_route (guide_of T Rs) s = Some r -> is_route holding r (related s).
  Proof.
    intros Truth. replace (symbol_route _ s) with (route_of (machines_of Rs) (single (Go s))).
    2: { cbn [symbol_route guide_of]. destruct get eqn:E; auto. apply get_tabulate in E as ->; auto using symbol_key_inj. }
    intros [? Route]%(related_route holding); auto. split; auto. intros x y. rewrite <- Route, single_path. reflexivity.
  Qed.

  Lemma automaton_route_sound (holding : literal -> copies -> Prop) T a r : (forall z, holding truth z) ->
    automaton_route (guide_of T Rs) a = Some r -> is_route holding r (path holding related (machine_of (automaton_of T a))).
  Proof.
    unfold automaton_route. intros Truth. destruct get eqn:E; [|discriminate]. apply (get_tabulate id) in E as ->; auto.
    apply related_route; auto.
  Qed.

  Definition obeys (b : both_ways * name) :=
    forall x y, path anything related (machine_of (left_side b)) x y -> related (Forward (snd b)) x y.

  Theorem closed_under_sound b : is_closed_under Rs (machines_of Rs) b = Some true -> obeys b.
  Proof.
    intros H x y Path%substitute_path; [|easy]. eapply included_sound in Path; [|easy|exact listed_in_use|exact H].
    unfold related, expanded. destruct (inner (Forward (snd b))); auto. apply single_path in Path. exact Path.
  Qed.

  Theorem has_edges_sound b : generated Rs = Empty -> has_edges_for Rs G b = true -> obeys b.
  Proof.
    intros None H x y Path. unfold has_edges_for in H.
    assert (Listed : forall s u v, related s u v <-> listed s u v).
    { intros s u v. unfold related. rewrite expanded_runs, None. destruct s; reflexivity. }
    apply Listed. enough (exists n, In n (neighbours G (site_of x)) /\ via n x y /\
      existsb (symbol_eqb (Forward (snd b))) (letters n) = true) as (n & ? & ? & (s & ? & <-%symbol_eqb_eq)%existsb_exists)
      by (exists n; auto).
    destruct simple eqn:Simple.
    - destruct (along_complete _ _ x y (near_of_sound _ _ listed_in_use) Simple) as (n & Hn & Along & ?).
      { revert Path. apply path_mono; auto. apply Listed. }
      exists n. repeat split; auto. apply andb_prop in H as [Edges Loops]. assert (Step : one_step (near_of (uses Rs) (machine_of (left_side b))) x y) by (apply one_step_along; eauto).
      apply orb_prop in Along as [(s & ? & ?)%existsb_exists|[Stays Same]%andb_prop].
      + apply (member_minus_empty _ _ (site_of x)), member_select in Edges; [|eapply leaving_covers; eauto].
        rewrite (each_along_site G) in Edges by apply site_of_is_site. eauto.
      + rewrite Stays in Loops. apply (forallb_in (every_site _ x Loops)) in Hn. rewrite Same in Hn. exact Hn.
    - replace (@Empty (machine positive * machine positive)) with (machines_of Rs) in H by (unfold machines_of; rewrite None; auto).
      destruct route_of as [r|] eqn:Route; [|discriminate]. apply (every_site _ x) in H. cbn beta iota zeta in H.
      destruct ends as [far|] eqn:E; [|discriminate].
      assert (Far : member far (site_of y) = true).
      { apply (related_route anything) in Route; try easy. revert Path. eapply may_ends; eauto using nothing_known. }
      apply orb_prop in H as [H|H]; [rewrite is_empty_member in Far; easy|].
      apply (member_minus_empty _ _ _ H), region_of_only, in_map_iff in Far as (n & Peer & [Hn [Unique ?]%andb_prop]%filter_In).
      + exists n. repeat split; auto. assert (Kin := via_kin x n y Hn). destruct (kin n) eqn:K; try discriminate; auto.
        apply Kin. apply negb_true_iff in Unique. rewrite <- (via_peer x n x) in Peer; auto.
        * transitivity (only_copy (site_of x)); [|symmetry]; apply single_copy; auto using site_of_is_site.
        * apply via_same; auto. unfold is_same. rewrite K. auto.
      + intros v (n & <- & []%filter_In)%in_map_iff. eauto using peer_is_site.
      + apply site_of_is_site.
  Qed.
End Sound.
