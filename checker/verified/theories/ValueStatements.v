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

(** A part is the data properties whose values are cut by one partition. These hints hold for all parts. *)
Record common_hints := {
  unknown_list : list name;
  group_members : name -> list atom;
  about_region : name -> region_hint;
  is_own_region : name -> bool;
  (** Whether what is said of a datatype or a literal is said without the part's guard. *)
  is_unguarded : name -> bool;
  (** The literals of foreign datatypes that are one world each. *)
  single_literals : list name;
  spare_home : name -> name;
  definition_rank : name -> nat;
  (** Whether it can matter that two worlds are one value, and whether a rule can hand values on. *)
  has_identity : bool;
  gathers : bool;
  (** Whether something may tell a property's values apart, and whether it may see who else has them. *)
  said_watched : name -> bool;
  said_shared : name -> bool;
  demand_hash : demand -> positive;
  (** The number of the part that a property, an unknown value or a defined datatype belongs to. *)
  property_home : name -> name;
  unknown_home : name -> name;
  definition_home : name -> name
}.

Record part_hints := {
  data_list : list name;
  (** An atom that holds at the values of these properties. *)
  part_guard : option name;
  region_tree : exclusion;
  (** The subtrees whose regions a datatype has. *)
  cover_ways : name -> list (list bool);
  typed_literals : list (name * name);
  demand_list : list demand
}.

Record value_hints := { common :> common_hints; own_hints :> part_hints }.

Record value_tables := {
  data_set : set; unknown_set : set; region_set : set; type_set : set; compared_set : set; defined_set : set; open_set : set;
  literal_table : trie (list name); sign_table : trie (list (list bool)); demand_table : trie (list demand)
}.

Definition names_set (xs : list name) : set := set_of (fun n => n) xs.

Definition add_names : list name -> set -> set := fold_left (fun all n => put all n tt).

(** All parts share these. *)
Record foreign_names := { foreign_types : set; foreign_literals : set }.
Definition none_foreign : foreign_names := {| foreign_types := Empty; foreign_literals := Empty |}.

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

Definition alias_in (H : common_hints) (types : trie (list (list name))) (d : name) : option name :=
  if is_own_region H d then match under types d with [r] :: _ => Some r | _ => None end else None.

Definition all_datatypes (G : value_regions) : trie (list (list name)) := group (flat_map datatype_regions (partitions G)).

Lemma alias_sound G D H : describes G D -> forall d r, alias_in H (all_datatypes G) d = Some r ->
  forall v, in_datatype D d v <-> in_region D r v.
Proof.
  unfold alias_in. intros Given d r E v. succeed. assert (Listed : In [r] (under (all_datatypes G) d)) by (rewrite Heql; simpl; auto).
  apply in_group, in_flat_map in Listed as (P & Cuts%(all_cut _ _ Given) & Listed). rewrite (datatypes_lie _ _ Cuts _ _ Listed), <- any_mapped. simpl. tauto.
Qed.

Section Values.
  (** The definitions are the part's own. *)
  Variables (G : partition) (H : value_hints) (foreign : foreign_names) (definitions : list (name * value_test)).

  Definition compared_among (literals : trie (list name)) (r : name) : list name :=
    filter (fun l => existsb (Pos.eqb r) (under literals l)) (leaves_of (literal_tree (about_region H r))).

  (** Each with its keywords and its regions. *)
  Definition own_types : list (name * list name * list name) :=
    map (fun d => (fst d, [], snd d)) (filter (fun d => negb (is_own_region H (fst d))) (datatype_regions G)) ++ keyword_datatypes G.

  Definition tables_of : value_tables :=
    let literals := group (literal_regions G) in
    {| data_set := names_set (data_list H); unknown_set := names_set (unknown_list H); region_set := names_set (map fst (region_sizes G));
       type_set := add_names (map (fun d => fst (fst d)) own_types) (foreign_types foreign); defined_set := names_set (map fst definitions); literal_table := literals;
       compared_set := add_names (flat_map (fun r => compared_among literals (fst r)) (region_sizes G)) (foreign_literals foreign);
       open_set := names_set (flat_map snd (keyword_datatypes G)); sign_table := group (literal_keywords G);
       demand_table := group (map (fun d => (demand_hash H d, d)) (demand_list H)) |}.

  Variable T : value_tables.
  Notation compared_in := (compared_among (literal_table T)).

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

  Definition guarded (n : name) (f : graded) : graded :=
    match part_guard H with Some g => if is_unguarded H n then f else gimplies (gprop (part_atom g)) f | None => f end.

  Definition guarding : list graded :=
    match part_guard H with
    | Some g => map (fun p => GNot (GLeast 1 (data_symbol p) (GNot (gprop (part_atom g))))) (data_list H) ++
                map (fun k => gimplies (gnominal (unknown_nominal k)) (gprop (part_atom g))) (unknown_list H)
    | None => []
    end.

  Definition signs_of (l : name) : list bool := hd [] (under (sign_table T) l).

  Definition type_meaning (d : name) (ks : list name) : graded := GAnd (map (gvalue OfDatatype) ks ++ [gany (map (top_of region_leaf) (cover d))]).

  Definition literal_meaning (l r : name) : graded :=
    GAnd (map (fun k : name * bool => if snd k then gvalue OfDatatype (fst k) else GNot (gvalue OfDatatype (fst k))) (combine (keywords G) (signs_of l)) ++ [gvalue OfRegion r]).

  Definition value_statements : list graded :=
    guarding ++ excluding region_leaf (region_tree H) ++
    map (fun '(d, ks, _) => guarded d (giff (gvalue OfDatatype d) (type_meaning d ks))) own_types ++
    map (fun '(l, r) => guarded l (gimplies (gvalue OfLiteral l) (literal_meaning l r))) (literal_regions G) ++
    map (fun l => gimplies (gvalue OfLiteral (fst l)) (gvalue OfDatatype (snd l))) (typed_literals H) ++
    flat_map region_statements (region_sizes G) ++
    map (fun k => gimplies (gvalue OfDatatype (fst k)) (gvalue OfDatatype (snd k))) (keyword_implications G).

  Lemma true_type M d ks y : true_at M (type_meaning d ks) y <->
    (forall k, In k ks -> valuation M (value_atom OfDatatype k) y) /\ exists t, In t (cover d) /\ true_at M (top_of region_leaf t) y.
  Proof. unfold type_meaning. rewrite true_and, all_in_app, all_in_map, <- (Forall_forall _ [_]), Forall_cons_iff, Forall_nil_iff, true_any, some_in_map. simpl. tauto. Qed.

  Lemma true_literal M l r y : true_at M (literal_meaning l r) y <->
    (forall k sign, In (k, sign) (combine (keywords G) (signs_of l)) -> valuation M (value_atom OfDatatype k) y <-> sign = true) /\ valuation M (value_atom OfRegion r) y.
  Proof.
    unfold literal_meaning. rewrite true_and, all_in_app, all_in_map, <- (Forall_forall _ [_]), Forall_cons_iff, Forall_nil_iff.
    split; intros [All ?]; (split; [|tauto]); [intros k [] ?%All|intros [k []] ?%All]; simpl in *; intuition discriminate.
  Qed.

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
    | CValue k t => mem (unknown_set T) k && sign && atoms_pass is_visible t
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
    implb (mem (open_set T) (fst r)) ((snd r =? many) || (snd r =? 0))%N && all_differ (leaves_of t) && forallb is_literal (leaves_of t) && groups_known literal_leaf (group_members H) t
    && implb (is_bounded hint) (snd r <? many)%N &&
    match spare_names hint with
    | Some names => (snd r <? many)%N && (size_of names =? spare_in r)%N && all_differ names && forallb (fun k => Pos.eqb (spare_home H k) (fst r)) names
    | None => is_roomy shared own (spare_in r) (is_bounded hint)
    end.

  Definition type_ok (known : set) '((d, ks, rs) : name * list name * list name) : bool :=
    let parts := cover d in forallb (mem known) ks && forallb all_exact parts && list_eqb Pos.eqb (flat_map leaves_of parts) rs.

  Definition literal_ok '((l, r) : name * name) : bool := mem (region_set T) r && if mem (open_set T) r then (length (keywords G) <=? length (signs_of l))%nat else true.

  Definition typed_ok (l : name * name) : bool :=
    existsb (fun d => Pos.eqb (fst d) (snd l) && existsb (fun r => existsb (Pos.eqb r) (snd d)) (under (literal_table T) (fst l))) (datatype_regions G).

  Definition values_ok : bool :=
    let shared := shared_need in let own := own_need in
    forallb (fun d => atoms_pass is_visible (snd d)) definitions
    && all_differ (map fst (region_sizes G)) && list_eqb Pos.eqb (leaves_of (region_tree H)) (map fst (region_sizes G))
    && groups_known region_leaf (group_members H) (region_tree H) && forallb (type_ok (names_set (keywords G))) own_types
    && forallb literal_ok (literal_regions G) && forallb typed_ok (typed_literals H)
    && forallb (region_ok shared own) (region_sizes G) && is_roomy shared own many false.
End Values.

Lemma in_names xs n : mem (names_set xs) n = true <-> In n xs.
Proof. apply mem_names. Qed.

Lemma existsb_name n xs : existsb (Pos.eqb n) xs = true <-> In n xs.
Proof. split; [apply existsb_detects, pos_detects|]. intros. apply existsb_exists. eauto using Pos.eqb_refl. Qed.

Section Checked.
  Variables (G : partition) (H : value_hints) (foreign : foreign_names) (definitions : list (name * value_test)) (people : N).
  Notation T := (tables_of G H foreign definitions).

  Definition compared_in : name -> list name := compared_among H (literal_table T).

  Lemma in_compared r l : In l (compared_in r) <-> In l (leaves_of (literal_tree (about_region H r))) /\ In (l, r) (literal_regions G).
  Proof. unfold compared_in, compared_among. rewrite filter_In, existsb_name. simpl. rewrite in_group. reflexivity. Qed.

  Lemma literal_known l : is_literal T l = true -> exists r, In (l, r) (literal_regions G).
  Proof. unfold is_literal. destruct under as [|r] eqn:E; [discriminate|]. exists r. apply in_group. simpl in E. rewrite E. simpl. auto. Qed.

  Lemma own_types_lie D d ks rs : cuts G D -> In (d, ks, rs) (own_types G H) ->
    forall v, in_datatype D d v <-> (forall k, In k ks -> in_datatype D k v) /\ exists r, In r rs /\ in_region D r v.
  Proof.
    intros Given [([] & [= <- <- <-] & [Listed _]%filter_In)%in_map_iff|]%in_app_iff v; [|apply Given; auto].
    simpl. rewrite (datatypes_lie _ _ Given _ _ Listed). tauto.
  Qed.

  Lemma signs_lie D l k sign : cuts G D -> In (k, sign) (combine (keywords G) (signs_of T l)) -> in_datatype D k (literal_value D l) <-> sign = true.
  Proof.
    intros Given. unfold signs_of. destruct under as [|signs] eqn:E; [rewrite combine_nil; easy|]. apply Given, in_group. simpl in E. rewrite E. simpl. auto.
  Qed.

  Record values_checked : Prop := {
    defined_visibly : forall t r, In (t, r) definitions -> atoms_pass (is_visible T) r = true;
    regions_differ : NoDup (map fst (region_sizes G));
    regions_are_leaves : leaves_of (region_tree H) = map fst (region_sizes G);
    region_groups : groups_known region_leaf (group_members H) (region_tree H) = true;
    types_covered : forall d ks rs, In (d, ks, rs) (own_types G H) -> incl ks (keywords G) /\ forallb all_exact (cover H d) = true /\ flat_map leaves_of (cover H d) = rs;
    literals_placed : forall l r, In (l, r) (literal_regions G) -> In r (map fst (region_sizes G));
    literals_signed : forall l r, In (l, r) (literal_regions G) -> In r (flat_map snd (keyword_datatypes G)) -> (length (keywords G) <= length (signs_of T l))%nat;
    literals_typed : forall l d, In (l, d) (typed_literals H) -> exists r rs, In (l, r) (literal_regions G) /\ In (d, rs) (datatype_regions G) /\ In r rs;
    regions_ok : forall r, In r (region_sizes G) -> region_ok H T (shared_need H people) (own_need H people) r = true;
    others_roomy : is_roomy H (shared_need H people) (own_need H people) many false = true
  }.

  Lemma values_are_checked : values_ok G H definitions T people = true -> values_checked.
  Proof.
    unfold values_ok. rewrite !andb_true_iff, !forallb_forall. intros [[[[[[[[Order ?] Leaves] ?] Types] Placed] Typed] ?] ?].
    split; auto using all_differ_nodup.
    - intros t r. apply Order.
    - apply (list_detects _ pos_detects), Leaves.
    - intros d ks rs [[Known ?]%andb_prop ?%(list_detects _ pos_detects)]%Types%andb_prop. split; auto. intros k ?%(forallb_in Known)%in_names. auto.
    - intros l r [?%in_names _]%Placed%andb_prop. auto.
    - intros l r [_ Signed]%Placed%andb_prop Open%in_names. cbn [open_set tables_of] in Signed. rewrite Open in Signed. apply Nat.leb_le, Signed.
    - intros l d ([e rs] & ? & [E%Pos.eqb_eq (r & ?%in_group & ?%existsb_name)%existsb_exists]%andb_prop)%Typed%existsb_exists. simpl in *. subst. eauto.
  Qed.
End Checked.
