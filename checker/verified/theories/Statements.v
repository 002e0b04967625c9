(** * The problem of an ontology's constraints, and the tests of its hints

    As `formats/src/owl/problem/{translate,domain}.rs`. *)

From Cpdl Require Import Basics Map Graded Rolling Owl Concepts Lowering Conclusions Cardinals Transfer Exclusions ValueStatements Parts Queries.
Local Open Scope positive_scope.

(** What the world of a value is: a nameless copy of an individual, a bare world, or one that a guard keeps the axioms from. *)
Inductive value_worlds := AreCopies | AreBare | AreGuarded.

Record owl_hints := {
  of_values : common_hints; part_list : list part_hints;
  value_mode : value_worlds;
  (** The names that the problem uses. *)
  object_list : list name; person_list : list name; class_list : list name; guest_list : list name;
  hub : option name;
  (** Whether the individuals count as named only where they are said to, since a part of the conclusion must do without them. *)
  is_invited : bool;
  has_rules : bool; has_link : bool; starters : symbol -> option set;
  (** One for each axiom that individuals differ, and one for each query that can have a match. *)
  different_trees : list exclusion; rule_plans : list rule_plan;
  anonymous_root : name; anonymous_plan : roll_plan
}.

(** ** Bare worlds *)

Definition and3 (a b : option bool) : option bool :=
  match a, b with Some false, _ | _, Some false => Some false | Some true, Some true => Some true | _, _ => None end.

Fixpoint bare_test (t : value_test) : bool :=
  match t with VAtom _ _ => false | VNot t => negb (bare_test t) | VAnd ts => forallb bare_test ts end.

(** Whether a concept holds at a world with no atom and no edge to another. [loops] tells of its edges to itself. *)
Fixpoint when_bare (loops : option bool) (c : concept) : option bool :=
  match c with
  | CNot c => option_map negb (when_bare loops c)
  | CAnd cs => fold_right and3 (Some true) (map (when_bare loops) cs)
  | CLeast 1 _ c => and3 loops (when_bare loops c)
  | CData 1 _ t => and3 loops (Some (bare_test t))
  | CClass _ | COne _ | CLeast _ _ _ | CData _ _ _ => Some false
  | CLoop _ | COverlap _ _ | CShares _ _ => loops
  | _ => None
  end.

Definition holds_bare (may_loop : bool) (c : concept) : bool :=
  match when_bare (if may_loop then None else Some false) c with Some b => b | None => false end.

Definition is_nameless (_ : bool) (c : concept) : bool := match c with COne _ | CAt _ _ | CHolds _ _ | CValue _ _ => false | _ => true end.

Definition is_assertion (c : concept) : bool := match c with CNot (CAnd (COne _ :: _)) => true | _ => false end.

Definition holds_in_copies (c : concept) : bool :=
  match c with CAnd cs => forallb is_assertion cs | _ => is_assertion c end || each_part is_nameless true c.

(** ** The problem *)

Definition person_leaf (a : name) : atom := Nominal (person_nominal a~0).
Definition gperson (a : name) : graded := gnominal (person_nominal a).
Definition top_symbol : symbol := Forward top_property.

Definition is_among (n : name) (xs : list name) : bool := existsb (Pos.eqb n) xs.

Definition definitions_among (ks : list owl_constraint) := choose (fun k => match k with Defines t r => Some (t, r) | _ => None end) ks.
Definition differences_among (ks : list owl_constraint) := choose (fun k => match k with AllDiffer members => Some members | _ => None end) ks.
Definition has_reflexive (ks : list owl_constraint) : bool := existsb (fun k => match k with Included [] _ => true | _ => false end) ks.

Fixpoint all_instances (f : query -> rule_plan -> option (list graded)) (qs : list query) (ps : list rule_plan) : option (list graded) :=
  match qs, ps with
  | [], _ => Some []
  | q :: qs, p :: ps => do first <- f q p; do later <- all_instances f qs ps; Some (first ++ later)
  | _, _ => None
  end.

Lemma all_instances_hold (P : graded -> Prop) f qs : forall ps fs, all_instances f qs ps = Some fs ->
  (Forall P fs -> forall q, In q qs -> exists p gs, In (q, p) (combine qs ps) /\ f q p = Some gs /\ Forall P gs) /\
  ((forall q p gs, In (q, p) (combine qs ps) -> f q p = Some gs -> Forall P gs) -> Forall P fs).
Proof.
  induction qs as [|q qs IH]; simpl; intros ps fs H; succeed; [easy|]. destruct (IH _ _ Heqo0) as [Out Back]. rewrite Forall_app. split.
  - intros [? Later] ? [<-|(? & ? & ? & ?)%(Out Later)]; simpl; eauto 7.
  - simpl. eauto 7.
Qed.

Section Problem.
  Variables (G : value_regions) (H : owl_hints) (alias : name -> option name).
  Notation V := (of_values H).

  Definition uses_top : bool := is_among top_property (object_list H).
  Definition is_guarded : bool := match value_mode H with AreGuarded => true | _ => false end.

  Definition built_in_constraints : list owl_constraint :=
    (if uses_top then
       [Included [] top_symbol; Included [flip top_symbol] top_symbol; Included [top_symbol; top_symbol] top_symbol] ++
       map (fun r => Included [Forward r] top_symbol) (filter (fun r => negb (Pos.eqb r top_property)) (object_list H)) ++
       match hub H with Some h => [Throughout (somewhere (COne h))] | None => [] end
     else []) ++
    (if is_among bottom_property (object_list H) then [Throughout (CNot (CLeast 1 (Forward bottom_property) (CAnd [])))] else []) ++
    (if is_among bottom_property~0 (all_data (part_list H)) then [Throughout (CNot (CData 1 bottom_property~0 (VAnd [])))] else []).

  (** The constraints, with the built-in ones, and the individuals that count as named. *)
  Variables (ks : list owl_constraint) (names : list name) (T : trie part).

  Definition bound_names : list name := if has_rules H then names else [].

  (** Without a named individual, no variable has a value. *)
  Definition live_queries : list query :=
    filter (fun q => if names then (if variables_among (people_of q) then true else false) else true) (flat_map queries ks).

  Definition confined (may_loop : bool) (c : concept) : graded :=
    if is_guarded && negb (holds_bare may_loop c) then gimplies (gprop guard_atom) (of_concept c) else of_concept c.

  Definition at_root (f : graded) : graded := if is_guarded then GAnd [gprop guard_atom; f] else f.

  Definition all_present : graded := GAnd (map (fun a => GLeast 1 (Forward probe_action) (GAnd [gperson a; gprop named_atom])) bound_names).

  Definition naming_statements : list graded :=
    (if is_invited H then [] else map (fun a => gimplies (gperson a) (gprop named_atom)) bound_names) ++
    match bound_names, has_link H with first :: _, true => [gimplies (gprop named_atom) (GLeast 1 (Forward link_action) (gperson first))] | _, _ => [] end.

  Definition closed_along (s : symbol) : graded := gimplies (gprop guard_atom) (GNot (GLeast 1 (object_symbol s) (GNot (gprop guard_atom)))).

  Definition guard_statements : list graded :=
    if is_guarded then
      map (fun a => gimplies (gperson a) (gprop guard_atom)) (person_list H) ++
      map (fun c => gimplies (gprop (class_atom c)) (gprop guard_atom)) (class_list H) ++
      map (fun r => closed_along (Forward r)) (object_list H) ++ map (fun r => closed_along (Backward r)) (object_list H)
    else [].

  Definition statements (rules : list graded) : list graded :=
    let may_loop := has_reflexive ks in
    GAnd [] :: choose (fun k => match k with Throughout c => Some (confined may_loop c) | _ => None end) ks ++
    flat_map (excluding person_leaf) (different_trees H) ++ rules ++ naming_statements ++ guard_statements ++
    all_value_statements G V (definitions_among ks) T.

  Definition chain_of (k : owl_constraint) : option (list symbol * symbol) :=
    match k with
    | Included chain s => Some (map object_symbol chain, object_symbol s)
    | DataIncluded p q => Some ([data_symbol p~0], data_symbol q~0)
    | _ => None
    end.

  Definition chains : list (list symbol * symbol) := choose chain_of ks ++ value_chains G V (part_list H).

  Definition rule_instances (q : query) (p : rule_plan) : option (list graded) :=
    do fs <- instances alias (has_link H) (starters H) bound_names q p;
    if negb (is_invited H) || (if signed_atoms q then true else false) then Some fs else
    require existsb (fun k => Pos.eqb (plan_root p) k~1~0) (variables_among (people_of q)); Some (map (gimplies (gprop named_atom)) fs).

  Definition rule_statements : option (list graded) := all_instances rule_instances live_queries (rule_plans H).

  (** ** Tests of the hints *)

  Record name_sets := { object_set : set; person_set : set; bound_set : set }.

  Definition sets_of : name_sets := {| object_set := names_set (object_list H); person_set := names_set (person_list H); bound_set := names_set bound_names |}.

  Variable S : name_sets.

  Definition is_object (s : symbol) : bool := mem (object_set S) (action_of s).

  Definition part_ok (sign : bool) (c : concept) : bool :=
    match c with
    | CNot _ | CAnd _ => true
    | CClass c => match c with _~1 => false | _ => true end
    | COne a => mem (person_set S) a
    | CAt a _ => sign && mem (person_set S) a
    | CLeast _ s _ => is_object s
    | CLoop r => is_object (Forward r)
    | COverlap s r => is_object s && is_object r
    | _ => any_part_ok V (part_list H) T sign c
    end.

  Definition suits_values (may_loop : bool) (c : concept) : bool :=
    implb (has_data (part_list H)) match value_mode H with AreCopies => holds_in_copies c | AreBare => holds_bare may_loop c | AreGuarded => true end.

  Definition constraint_ok (may_loop : bool) (k : owl_constraint) : bool :=
    match k with
    | Throughout c => each_part part_ok true c && suits_values may_loop c
    | Included chain s => forallb is_object (s :: chain)
    | DataIncluded p q => may_include V T p~0 q~0
    | AllDiffer members => forallb (fun a => mem (person_set S) a~0) members
    | _ => true
    end.

  Definition atom_ok (q : query) (a : bool * rule_atom) : bool :=
    match snd a with
    | ClassAtom c _ => each_part part_ok (negb (fst a)) (lower_class alias c)
    | ObjectPropertyAtom r _ _ => is_object r
    | DataRangeAtom r v => given (p, _) <- source_of q v; is_seen V T p~0 (lower_range alias r)
    | DataPropertyAtom p x v =>
        given (first, owner) <- source_of q v;
        is_any_data V T p~0 && (fst a && Pos.eqb p first && Pos.eqb (person x) (person owner) || are_together V first~0 p~0 && is_shared_data V first~0 && is_shared_data V p~0 && (fst a || gathers V))
    | _ => true
    end.

  (** The problem lacks the names of a rule that has no instance. *)
  Definition query_ok (q : query) (p : rule_plan) : bool :=
    forallb (fun x => has_rules H && match x with TheIndividual a => mem (bound_set S) a~0 | _ => true end) (people_of q)
    && (has_no_grounding (grounded p) (tried (starters H) bound_names q p) || forallb (atom_ok q) (signed_atoms q)).

  Definition hints_ok : bool :=
    forallb (constraint_ok (has_reflexive ks)) ks && forallb (fun e => query_ok (fst e) (snd e)) (combine live_queries (rule_plans H))
    && list_eqb (list_eqb Pos.eqb) (map leaves_of (different_trees H)) (differences_among ks)
    && forallb (groups_known person_leaf (group_members V)) (different_trees H)
    && forallb (mem (person_set S)) bound_names && negb (mem (person_set S) 1)
    && forallb (fun p => match p with p~0 => negb (Pos.eqb p top_property) | _~1 => false | 1 => true end) (all_data (part_list H))
    && match hub H, person_list H with None, _ :: _ => negb uses_top | _, _ => true end
    && parts_ok V (definitions_among ks) T (size_of bound_names).
End Problem.

Section Checked.
  Variables (G : value_regions) (H : owl_hints) (alias : name -> option name) (ks : list owl_constraint) (names : list name).
  Notation V := (of_values H).
  Notation T := (parts_of G V (part_list H) (definitions_among ks)).
  Notation S := (sets_of H names).

  Record hints_checked : Prop := {
    constraints_ok : forall k, In k ks -> constraint_ok H T S (has_reflexive ks) k = true;
    queries_ok : forall q p, In (q, p) (combine (live_queries ks names) (rule_plans H)) -> query_ok H alias names T S q p = true;
    trees_listed : map leaves_of (different_trees H) = differences_among ks;
    trees_known : forall t, In t (different_trees H) -> groups_known person_leaf (group_members V) t = true;
    bound_are_persons : forall a, In a (bound_names H names) -> In a (person_list H);
    persons_have_kinds : ~ In 1 (person_list H);
    data_have_kinds : forall p, In p (all_data (part_list H)) -> p = 1 \/ exists q, p = q~0 /\ q <> top_property;
    hub_is_there : uses_top H = true -> hub H = None -> person_list H = [];
    values_passed : parts_ok V (definitions_among ks) T (size_of (bound_names H names)) = true
  }.

  Lemma hints_are_checked : hints_ok H alias ks names T S = true -> hints_checked.
  Proof.
    unfold hints_ok. rewrite !andb_true_iff, !forallb_forall. intros [[[[[[[[? Queries] Trees] ?] Bound] Persons] Data] Hub] ?].
    split; auto.
    - intros q p. apply Queries.
    - revert Trees. apply list_detects, list_detects, pos_detects.
    - intros a ?%Bound%in_names. auto.
    - intros E%in_names. simpl person_set in Persons. rewrite E in Persons. discriminate.
    - intros [|q|] E%Data; try easy; auto. right. exists q. destruct (Pos.eqb_spec q top_property); easy.
    - intros E N. rewrite E, N in Hub. destruct (person_list H); easy.
  Qed.

  Lemma live_is_rule q : In q (live_queries ks names) -> exists body head, In (Rule body head) ks /\ In q (queries (Rule body head)).
  Proof. intros [([] & ? & ?)%in_flat_map _]%filter_In; try easy. eauto. Qed.
End Checked.
