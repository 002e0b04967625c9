(** * Rules and keys as formulas: the body is rolled up, once for each grounding

    As `formats/src/owl/problem/rules.rs`, whose plan is a hint here. *)

From Cpdl Require Import Basics Map Graded Rolling Owl Concepts Lowering Conclusions Transfer.
Local Open Scope positive_scope.

(** What must have no match: the body of a rule, and the negation of one head. *)
Record query := { people_of : list argument; signed_atoms : list (bool * rule_atom) }.

Definition queries (k : owl_constraint) : list query :=
  match k with
  | Rule body head =>
      let with_head last := {| people_of := flat_map arguments (body ++ head); signed_atoms := map (pair true) body ++ last |} in
      if head then [with_head []] else map (fun h => with_head [(false, h)]) head
  | _ => []
  end.

Lemma queries_are_closed k q a x : In q (queries k) -> In a (signed_atoms q) -> In x (arguments (snd a)) -> In x (people_of q).
Proof.
  destruct k; try easy. unfold queries. destruct head eqn:Head; [intros [<-|[]]|rewrite <- Head; intros (h & <- & ?)%in_map_iff];
    cbn [signed_atoms people_of]; rewrite in_app_iff, in_map_iff, in_flat_map; setoid_rewrite in_app_iff; simpl;
    intros [(? & <- & ?)|]; intuition (subst; eauto).
Qed.

Definition has_match {D} (I : owl_interpretation D) (q : query) who what : Prop :=
  (forall k, In (IndividualVariable k) (people_of q) -> is_named I (who k)) /\
  forall a, In a (signed_atoms q) -> signed (fst a) (atom_holds I who what (snd a)).

Lemma rule_as_queries {D} (I : owl_interpretation D) body head :
  satisfies I (DLSafeRule body head) <-> forall q, In q (queries (Rule body head)) -> forall who what, ~ has_match I q who what.
Proof.
  unfold queries, has_match. cbn [satisfies]. destruct head eqn:Head.
  - rewrite <- Forall_forall, Forall_cons_iff, Forall_nil_iff. cbn [signed_atoms people_of]. rewrite (app_nil_r (map _ _)). setoid_rewrite all_in_map. simpl.
    split; [intros Rule; split; auto; intros who what []; destruct (Rule who what); auto|intros [N _] who what ? ?; destruct (N who what); auto].
  - rewrite <- Head, all_in_map. cbn [signed_atoms people_of]. setoid_rewrite all_in_app. setoid_rewrite all_in_map. simpl. split.
    + intros Rule h ? who what (? & ? & N). apply (N _ (or_introl eq_refl)), Rule; auto.
    + intros N who what ? ?. split; [congruence|]. intros h ?. apply NNPP. intros ?. apply (N h ltac:(auto) who what). repeat split; auto. intros ? [<-|[]]. auto.
Qed.

(** Each argument of an atom that is at an end of an edge, with the symbol that leads away from it. *)
Definition edge_ends (a : rule_atom) : list (argument * symbol) :=
  match a with
  | ObjectPropertyAtom r x y => [(x, object_symbol r); (y, object_symbol (flip r))]
  | DataPropertyAtom p x _ | ClassAtom (DataHasValue p _) x => [(x, data_symbol p~0)]
  | _ => []
  end.

Definition body_ends (q : query) : list (argument * symbol) := flat_map (fun a : bool * _ => if fst a then edge_ends (snd a) else []) (signed_atoms q).

(** A grounded variable may be tried only with those individuals that can be at one of the body's ends. *)
Record rule_plan := { grounded : list name; tried_at : name -> option nat; plan_root : name; condition_plan : roll_plan; violation_plan : roll_plan }.

(** The vertex of an individual. That of the data variable [v] is [v~1]. *)
Definition vertex_of (x : argument) : name := (person x)~0.

Definition value_variable (a : rule_atom) : option name :=
  match a with DataRangeAtom _ v | DataPropertyAtom _ _ v => Some v | _ => None end.

Definition of_formulas : connectives graded :=
  {| conjunction := GAnd; negation := GNot; along := GLeast 1; name_of := gnominal;
     anywhere f := GLeast 1 (Forward link_action) (GLeast 1 (Backward link_action) f) |}.

Lemma formulas_lawful M : lawful of_formulas (true_at M) (edge M) (named M).
Proof.
  split; try reflexivity; intros.
  - rewrite Forall_forall. apply true_and.
  - apply true_some.
  - apply true_some in H as (? & _ & (? & ? & ?)%true_some). eauto.
  - apply edge_flip.
Qed.

Fixpoint groundings (variables : list name) (names : name -> list name) : list (name -> option name) :=
  match variables with
  | [] => [fun _ => None]
  | k :: later => let own := names k in flat_map (fun g => map (fun a j => if Pos.eqb j k then Some a else g j) own) (groundings later names)
  end.

Lemma groundings_within names variables : forall g k a, In g (groundings variables names) -> g k = Some a -> In a (names k).
Proof.
  induction variables as [|j later IH]; simpl; intros g k a; [intros [<-|[]]; discriminate|].
  intros (h & ? & (b & <- & ?)%in_map_iff)%in_flat_map. destruct (Pos.eqb_spec k j); [congruence|eauto].
Qed.

Definition has_no_grounding (variables : list name) (names : name -> list name) : bool := existsb (fun k => if names k then true else false) variables.

Lemma grounding_found names variables : forall g, In g (groundings variables names) -> has_no_grounding variables names = false.
Proof. induction variables as [|j later IH]; simpl; auto. intros g (h & ?%IH & ?)%in_flat_map. destruct (names j); easy. Qed.

Lemma some_grounding (P : name -> name -> Prop) names variables : (forall k, In k variables -> exists a, In a (names k) /\ P k a) ->
  exists g, In g (groundings variables names) /\ forall k a, g k = Some a -> P k a.
Proof.
  induction variables as [|j later IH]; simpl; intros All; [eexists; split; [left; reflexivity|discriminate]|].
  destruct IH as (g & ? & ?), (All j) as (b & ? & ?); auto. exists (fun k => if Pos.eqb k j then Some b else g k). split.
  - apply in_flat_map. exists g. split; auto. apply in_map_iff. eauto.
  - intros k a. destruct (Pos.eqb_spec k j); [congruence|auto].
Qed.

Section Instances.
  Variables (alias : name -> option name) (has_link : bool).
  (** The only individuals that need an edge of the symbol, if those are known. *)
  Variable starters : symbol -> option set.

  Definition atom_fact (a : bool * rule_atom) : graph_fact graded :=
    let sign := fst a in
    let holds v f := HoldsAt v (if sign then f else GNot f) in
    match snd a with
    | ClassAtom c x => holds (vertex_of x) (of_concept (lower_class alias c))
    | DataRangeAtom r v => holds v~1 (of_test (lower_range alias r))
    | ObjectPropertyAtom r x y => Links sign (Some (object_symbol r)) (vertex_of x) (vertex_of y)
    | DataPropertyAtom p x v => Links sign (Some (data_symbol p~0)) (vertex_of x) v~1
    | SameIndividualAtom x y => Links sign None (vertex_of x) (vertex_of y)
    | DifferentIndividualsAtom x y => Links (negb sign) None (vertex_of x) (vertex_of y)
    end.

  Definition query_vertices (q : query) : list name :=
    map vertex_of (people_of q) ++ map xI (choose (fun a => value_variable (snd a)) (signed_atoms q)).

  Definition query_graph (all : list name) (facts : list (graph_fact graded)) (g : name -> option name) : fact_graph graded :=
    {| vertices := all; graph_facts := facts;
       pin v := match v with a~0~0 => Some (person_nominal a~0) | k~1~0 => option_map person_nominal (g k) | _ => None end;
       unpinned v := match v with _~0 => gprop named_atom | _ => GAnd [] end;
       can_jump v := match v with _~0 => has_link | _ => false end |}.

  Definition tried (names : list name) (q : query) (p : rule_plan) (k : name) : list name :=
    match (do i <- tried_at p k; do (x, s) <- nth_error (body_ends q) i; require Pos.eqb (person x) k~1; starters s) with
    | Some few => filter (mem few) names
    | None => names
    end.

  Lemma tried_within names q p k : incl (tried names q p k) names.
  Proof. unfold tried. destruct (do i <- tried_at p k; _); [apply incl_filter|apply incl_refl]. Qed.

  Definition instances (names : list name) (q : query) (p : rule_plan) : option (list graded) :=
    let all := query_vertices q in let facts := map atom_fact (signed_atoms q) in
    require within_list (grounded p) (variables_among (people_of q));
    if signed_atoms q then Some [GNot (GAnd [])] else
    traverse (fun g => option_map GNot (rolled_up of_formulas (query_graph all facts g) (plan_root p) (condition_plan p) (violation_plan p)))
      (groundings (grounded p) (tried names q p)).
End Instances.

(** The first atom of the body that gives a data variable its value. *)
Definition source_of (q : query) (v : name) : option (name * argument) :=
  hd_error (choose (fun a => match a with (true, DataPropertyAtom p x w) => if Pos.eqb w v then Some (p, x) else None | _ => None end) (signed_atoms q)).

Lemma source_listed q v p x : source_of q v = Some (p, x) -> In (true, DataPropertyAtom p x v) (signed_atoms q).
Proof.
  unfold source_of. destruct choose eqn:E; [discriminate|]. intros [= ->]. assert (In (p, x) (choose _ (signed_atoms q))) as (a & ? & ?)%in_choose by (rewrite E; simpl; auto).
  destruct a as [[] []]; try discriminate. destruct (Pos.eqb_spec v0 v); congruence.
Qed.

Lemma person_injective x y : person x = person y -> x = y.
Proof. destruct x, y; simpl; congruence. Qed.
