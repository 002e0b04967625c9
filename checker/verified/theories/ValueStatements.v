(** * What an ontology's problem says of data values, and when that is enough

    As `formats/src/owl/problem/{data,regions,needs}.rs`. What those files find out is a hint here. *)

From Coq Require Import Arith.
From Cpdl Require Import Basics Map Graded Rolling Owl Concepts Lowering Cardinals Transfer Exclusions.
Local Open Scope positive_scope.

(** An individual may need so many values that are values of both properties and pass the test. *)
Record demand := { demanded : positive; demand_on : name; demand_also : name; demand_test : value_test }.

Record region_hint := {
  (** It has the region's literals that are compared. *)
  literal_tree : exclusion;
  (** Nominals for all its other values. *)
  spare_names : option (list name);
  (** Whether to say that no individual has more of those than there are. *)
  is_bounded : bool
}.

Record value_hints := {
  data_list : list name;
  unknown_list : list name;
  group_members : name -> list atom;
  region_tree : exclusion;
  about_region : name -> region_hint;
  is_own_region : name -> bool;
  (** The subtrees whose regions a datatype has. *)
  cover_ways : name -> list (list bool);
  typed_literals : list (name * name);
  spare_home : name -> name;
  definition_rank : name -> nat;
  (** Whether it can matter that two worlds are one value, and whether a rule can hand values on. *)
  has_identity : bool;
  gathers : bool;
  (** Whether something may tell a property's values apart, and whether it may see who else has them. *)
  said_watched : name -> bool;
  said_shared : name -> bool;
  demand_list : list demand;
  demand_hash : demand -> positive
}.

Record value_tables := {
  data_set : set; unknown_set : set; region_set : set; type_set : set; compared_set : set; defined_set : set;
  literal_table : trie (list name); demand_table : trie (list demand)
}.

Definition names_set (xs : list name) : set := set_of (fun n => n) xs.

Fixpoint test_eqb (t u : value_test) : bool :=
  match t, u with
  | VAtom k n, VAtom j m => Pos.eqb (value_atom k n) (value_atom j m)
  | VNot t, VNot u => test_eqb t u
  | VAnd ts, VAnd us =>
      (fix all ts us := match ts, us with [], [] => true | t :: ts, u :: us => test_eqb t u && all ts us | _, _ => false end) ts us
  | _, _ => false
  end.

Lemma test_detects : detects test_eqb.
Proof.
  unfold detects. fix IH 1. intros [k n|t|ts] [j m|u|us]; try discriminate; cbn [test_eqb].
  - intros E%Pos.eqb_eq. destruct k, j; simpl in E; congruence.
  - intros ->%IH. auto.
  - intros E. f_equal. revert us E. induction ts as [|t ts Later]; intros []; try easy. intros [->%IH ->%Later]%andb_prop. auto.
Qed.

Definition demand_eqb (d e : demand) : bool :=
  Pos.eqb (demanded d) (demanded e) && Pos.eqb (demand_on d) (demand_on e) && Pos.eqb (demand_also d) (demand_also e)
  && test_eqb (demand_test d) (demand_test e).

Lemma demand_detects : detects demand_eqb.
Proof. intros [] []. unfold demand_eqb. simpl. intros. succeed. f_equal; auto using pos_detects, test_detects. Qed.

Definition total_demand (ds : list demand) : N := fold_right (fun d sum => Npos (demanded d) + sum)%N 0%N ds.

Definition region_leaf (r : name) : atom := Proposition (value_atom OfRegion r).
Definition literal_leaf (l : name) : atom := Proposition (value_atom OfLiteral l).

Definition alias_in (H : value_hints) (types : trie (list (list name))) (d : name) : option name :=
  if is_own_region H d then match under types d with [r] :: _ => Some r | _ => None end else None.

Lemma alias_sound G D H : describes G D -> forall d r, alias_in H (group (datatype_regions G)) d = Some r ->
  forall v, in_datatype D d v <-> region_of D v = Some r.
Proof.
  unfold alias_in. intros Given d r E v. succeed. rewrite (datatypes_lie _ _ Given d [r]), <- any_mapped; [simpl; tauto|].
  apply in_group. rewrite Heql. simpl. auto.
Qed.

Section Values.
  Variables (G : value_regions) (H : value_hints) (definitions : list (name * value_test)).

  Definition compared_among (literals : trie (list name)) (r : name) : list name :=
    filter (fun l => existsb (Pos.eqb r) (under literals l)) (leaves_of (literal_tree (about_region H r))).

  Definition own_types : list (name * list name) := filter (fun d => negb (is_own_region H (fst d))) (datatype_regions G).

  Definition tables_of : value_tables :=
    let literals := group (literal_regions G) in
    {| data_set := names_set (data_list H); unknown_set := names_set (unknown_list H); region_set := names_set (map fst (region_sizes G));
       type_set := names_set (map fst (foreign_datatypes G) ++ map fst own_types); defined_set := names_set (map fst definitions); literal_table := literals;
       compared_set := names_set (flat_map snd (foreign_datatypes G) ++ flat_map (fun r => compared_among literals (fst r)) (region_sizes G));
       demand_table := group (map (fun d => (demand_hash H d, d)) (demand_list H)) |}.

  Variable T : value_tables.
  Notation compared_in := (compared_among (literal_table T)).

  Definition has_data : bool := if data_list H then false else true.
  Definition is_data (p : name) : bool := mem (data_set T) p.
  Definition is_shared (p : name) : bool := has_identity H && said_shared H p.
  Definition is_watched (p : name) : bool := said_watched H p || is_shared p.
  Definition is_literal (l : name) : bool := if under (literal_table T) l then false else true.

  (** ** Statements *)

  Definition spare_in (r : name * N) : N := (snd r - size_of (compared_in (fst r)))%N.
  Definition cover (d : name) : list exclusion := map (fun way => subtree way (region_tree H)) (cover_ways H d).

  Definition one_world (l : name) : graded := gimplies (gvalue OfLiteral l) (gnominal (literal_nominal l)).

  Definition listing_values (r : name) (names : list name) : graded :=
    gimplies (gvalue OfRegion r) (gany (map (gvalue OfLiteral) (compared_in r) ++ map (fun k => gnominal (spare_nominal k)) names)).

  Definition bounding (r : name * N) : graded :=
    let is_spare := GAnd (gvalue OfRegion (fst r) :: map (fun l => GNot (gvalue OfLiteral l)) (compared_in (fst r))) in
    GNot (GLeast (N.succ_pos (spare_in r)) (Forward any_value_action) is_spare).

  Definition region_statements (r : name * N) : list graded :=
    let own := about_region H (fst r) in
    excluding literal_leaf (literal_tree own) ++
    (if has_identity H then map one_world (compared_in (fst r)) else []) ++
    match spare_names own with Some names => [listing_values (fst r) names] | None => [] end ++
    if is_bounded own then [bounding r] else [].

  Definition value_statements : list graded :=
    map (fun d => giff (gvalue OfDefinition (fst d)) (of_test (snd d))) definitions ++
    excluding region_leaf (region_tree H) ++
    map (fun d => giff (gvalue OfDatatype (fst d)) (gany (map (top_of region_leaf) (cover (fst d))))) own_types ++
    map (fun l => gimplies (gvalue OfLiteral (fst l)) (gvalue OfRegion (snd l))) (literal_regions G) ++
    map (fun l => gimplies (gvalue OfLiteral (fst l)) (gvalue OfDatatype (snd l))) (typed_literals H) ++
    flat_map region_statements (region_sizes G) ++
    flat_map (fun d => map (fun l => gimplies (gvalue OfLiteral l) (gvalue OfDatatype (fst d))) (snd d)) (foreign_datatypes G).

  Definition value_chains : list (list symbol * symbol) :=
    if existsb (fun r => is_bounded (about_region H (fst r))) (region_sizes G)
    then map (fun p => ([data_symbol p], Forward any_value_action)) (data_list H) else [].

  (** ** What the concepts may ask of values *)

  Definition is_coarse (k : value_kind) (n : name) : bool :=
    match k with OfDatatype => mem (type_set T) n | OfRegion => mem (region_set T) n | _ => false end.

  Definition is_visible (k : value_kind) (n : name) : bool :=
    match k with OfLiteral => mem (compared_set T) n | OfDefinition => mem (defined_set T) n | _ => is_coarse k n end.

  (** The test can be asked of every value of the property. *)
  Definition sees (p : name) (t : value_test) : bool := atoms_pass (if is_watched p then is_visible else is_coarse) t.

  Definition is_demanded (d : demand) : bool :=
    is_data (demand_on d) && is_data (demand_also d) && implb (is_shared (demand_also d)) (is_shared (demand_on d))
    && (Pos.eqb (demanded d) 1 || has_identity H) && atoms_pass is_visible (demand_test d)
    && existsb (demand_eqb d) (under (demand_table T) (demand_hash H d)).

  Definition given_literal (c : concept) : option name := match c with CData 1 _ (VAtom OfLiteral l) => Some l | _ => None end.

  Definition data_part_ok (sign : bool) (c : concept) : bool :=
    match c with
    | CData n p t =>
        is_data p &&
        if sign then match given_literal c with
                     | Some l => mem (compared_set T) l || is_literal l && negb (is_watched p)
                     | None => is_demanded (Build_demand n p p t)
                     end
        else sees p t && (Pos.eqb n 1 || is_watched p)
    | CShares p q => is_data p && is_data q && if sign then is_demanded (Build_demand 1 p q (VAnd [])) else has_identity H && is_watched p && is_watched q
    | CHolds p k => is_data p && is_shared p && mem (unknown_set T) k
    | CValue k t => has_data && sign && atoms_pass is_visible t
    | _ => false
    end.

  Definition data_inclusion_ok (p q : name) : bool :=
    is_data p && is_data q && implb (is_watched q) (is_watched p) && implb (is_shared q) (is_shared p).

  (** ** Tests of the hints *)

  (** The number of individuals that keys and rules see. *)
  Variable people : N.

  Definition shared_demands : list demand := filter (fun d => is_shared (demand_on d)) (demand_list H).

  (** The values that all named individuals and one other may share, and those that one individual may have. *)
  Definition shared_need : N := (size_of (unknown_list H) + (people + 1) * total_demand shared_demands)%N.
  Definition own_need : N := (size_of (unknown_list H) + (if gathers H then people * total_demand shared_demands else 0) + total_demand (demand_list H))%N.

  Definition is_roomy (shared own spare : N) (bounded : bool) : bool :=
    (1 <=? spare)%N && implb (has_identity H) ((shared <=? spare)%N && ((own <=? spare)%N || bounded)).

  Definition region_ok (shared own : N) (r : name * N) : bool :=
    let hint := about_region H (fst r) in let t := literal_tree hint in
    has_data && all_differ (leaves_of t) && forallb is_literal (leaves_of t) && groups_known literal_leaf (group_members H) t
    && implb (is_bounded hint) (snd r <? many)%N &&
    match spare_names hint with
    | Some names => (snd r <? many)%N && (size_of names =? spare_in r)%N && all_differ names && forallb (fun k => Pos.eqb (spare_home H k) (fst r)) names
    | None => is_roomy shared own (spare_in r) (is_bounded hint)
    end.

  Definition type_ok (d : name * list name) : bool :=
    let parts := cover (fst d) in forallb all_exact parts && list_eqb Pos.eqb (flat_map leaves_of parts) (snd d).

  Definition typed_ok (l : name * name) : bool :=
    existsb (fun d => Pos.eqb (fst d) (snd l) && existsb (fun r => existsb (Pos.eqb r) (snd d)) (under (literal_table T) (fst l))) (datatype_regions G).

  Definition may_define (t : name) (k : value_kind) (n : name) : bool :=
    implb has_data (is_visible k n) && match k with OfDefinition => (definition_rank H n <? definition_rank H t)%nat | _ => true end.

  Definition values_ok : bool :=
    let shared := shared_need in let own := own_need in
    all_differ (map fst definitions) && forallb (fun d => atoms_pass (may_define (fst d)) (snd d)) definitions
    && all_differ (map fst (region_sizes G)) && list_eqb Pos.eqb (leaves_of (region_tree H)) (map fst (region_sizes G))
    && groups_known region_leaf (group_members H) (region_tree H) && forallb type_ok own_types
    && forallb (fun l => mem (region_set T) (snd l)) (literal_regions G) && forallb typed_ok (typed_literals H)
    && forallb (region_ok shared own) (region_sizes G) && is_roomy shared own many false.
End Values.

Lemma in_names xs n : mem (names_set xs) n = true <-> In n xs.
Proof. apply mem_names. Qed.

Lemma existsb_name n xs : existsb (Pos.eqb n) xs = true <-> In n xs.
Proof. split; [apply existsb_detects, pos_detects|]. intros. apply existsb_exists. eauto using Pos.eqb_refl. Qed.

Section Checked.
  Variables (G : value_regions) (H : value_hints) (definitions : list (name * value_test)) (people : N).
  Notation T := (tables_of G H definitions).

  Definition compared_in : name -> list name := compared_among H (literal_table T).

  Lemma in_compared r l : In l (compared_in r) <-> In l (leaves_of (literal_tree (about_region H r))) /\ In (l, r) (literal_regions G).
  Proof. unfold compared_in, compared_among. rewrite filter_In, existsb_name. simpl. rewrite in_group. reflexivity. Qed.

  Lemma literal_known l : is_literal T l = true -> exists r, In (l, r) (literal_regions G).
  Proof. unfold is_literal. destruct under as [|r] eqn:E; [discriminate|]. exists r. apply in_group. simpl in E. rewrite E. simpl. auto. Qed.

  Record values_checked : Prop := {
    defined_once : NoDup (map fst definitions);
    defined_in_order : forall t r, In (t, r) definitions -> atoms_pass (may_define H T t) r = true;
    regions_differ : NoDup (map fst (region_sizes G));
    regions_are_leaves : leaves_of (region_tree H) = map fst (region_sizes G);
    region_groups : groups_known region_leaf (group_members H) (region_tree H) = true;
    types_covered : forall d rs, In (d, rs) (own_types G H) -> forallb all_exact (cover H d) = true /\ flat_map leaves_of (cover H d) = rs;
    literals_placed : forall l r, In (l, r) (literal_regions G) -> In r (map fst (region_sizes G));
    literals_typed : forall l d, In (l, d) (typed_literals H) -> exists r rs, In (l, r) (literal_regions G) /\ In (d, rs) (datatype_regions G) /\ In r rs;
    regions_ok : forall r, In r (region_sizes G) -> region_ok H T (shared_need H people) (own_need H people) r = true;
    others_roomy : is_roomy H (shared_need H people) (own_need H people) many false = true
  }.

  Lemma values_are_checked : values_ok G H definitions T people = true -> values_checked.
  Proof.
    unfold values_ok. rewrite !andb_true_iff, !forallb_forall. intros [[[[[[[[[? Order] ?] Leaves] ?] Types] Placed] Typed] ?] ?].
    split; auto using all_differ_nodup.
    - intros t r. apply Order.
    - apply (list_detects _ pos_detects), Leaves.
    - intros d rs [? ?%(list_detects _ pos_detects)]%Types%andb_prop. auto.
    - intros l r ?%Placed%in_names. auto.
    - intros l d ([e rs] & ? & [E%Pos.eqb_eq (r & ?%in_group & ?%existsb_name)%existsb_exists]%andb_prop)%Typed%existsb_exists. simpl in *. subst. eauto.
  Qed.
End Checked.
