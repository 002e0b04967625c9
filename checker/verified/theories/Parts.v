(** * All parts together

    As `formats/src/owl/problem/parts.rs`. No concept compares the values of two parts, so each part gets its values by itself. *)

From Coq Require Import ClassicalEpsilon.
From Cpdl Require Import Basics Map Terms Graded Rolling Owl Concepts Lowering Cardinals Transfer ValueStatements ValueRoom ValueChoice.
Local Open Scope positive_scope.

Record part := { its_regions : partition; its_hints : value_hints; its_definitions : list (name * value_test); its_tables : value_tables }.

Section Parts.
  Variables (G : value_regions) (C : common_hints) (hints : list part_hints) (definitions : list (name * value_test)).

  Definition all_data : list name := flat_map data_list hints.
  Definition has_data : bool := if all_data then false else true.

  Definition foreign_in (all : list (name * list name)) : foreign_names :=
    {| foreign_types := names_set (map fst all); foreign_literals := names_set (flat_map snd all) |}.

  Definition make_part (foreign : foreign_names) (P : partition) (own : part_hints) (defined : list (name * value_test)) : part :=
    let H := Build_value_hints C own in
    {| its_regions := P; its_hints := H; its_definitions := defined; its_tables := tables_of P H foreign defined |}.

  Definition parts_of : trie part :=
    let homes := group (map (fun d => (definition_home C (fst d), d)) definitions) in let foreign := foreign_in (foreign_datatypes G) in
    fold_right (fun '(i, (P, own)) all => put all i (make_part foreign P own (under homes i))) Empty (numbered 1 (combine (partitions G) hints)).

  Lemma parts_are_made i q : get parts_of i = Some q ->
    exists P own defined, q = make_part (foreign_in (foreign_datatypes G)) P own defined /\ In P (partitions G) /\ In own hints /\ incl defined definitions.
  Proof.
    unfold parts_of. set (homes := group _). assert (Homes : forall j, incl (under homes j) definitions) by (intros j d (? & [= _ ->] & ?)%in_group%in_map_iff; auto).
    assert (Both : forall P own, In (P, own) (combine (partitions G) hints) -> In P (partitions G) /\ In own hints) by eauto using in_combine_l, in_combine_r.
    generalize 1. induction combine as [|[P own] all IH]; intros n; [easy|]. cbn [numbered fold_right In] in *.
    intros [[_ ->]|[_ Later]]%get_put_inv; [destruct (Both P own); eauto 8|apply IH in Later; auto].
  Qed.

  Variable parts : trie part.

  Definition all_value_statements : list graded :=
    map (fun d => giff (gvalue OfDefinition (fst d)) (of_test (snd d))) definitions ++
    flat_map (fun d => map (fun l => gimplies (gvalue OfLiteral l) (gvalue OfDatatype (fst d))) (snd d)) (foreign_datatypes G) ++
    map one_world (single_literals C) ++
    flat_map (fun q => value_statements (its_regions q) (its_hints q) (its_tables q)) (values parts []).

  Definition value_chains : list (list symbol * symbol) :=
    if existsb (fun r => is_bounded (about_region C (fst r))) (flat_map region_sizes (partitions G))
    then map (fun p => ([data_symbol p], Forward any_value_action)) all_data else [].

  Definition at_home (p : name) (test : value_hints -> value_tables -> bool) : bool :=
    given q <- get parts (property_home C p); test (its_hints q) (its_tables q).

  Definition are_together (p q : name) : bool := Pos.eqb (property_home C q) (property_home C p).
  Definition is_any_data (p : name) : bool := at_home p (fun _ T => is_data T p).
  Definition is_seen (p : name) (t : value_test) : bool := at_home p (fun H T => sees H T p t).
  Definition is_shared_data (p : name) : bool := has_identity C && said_shared C p.
  Definition may_include (p q : name) : bool := are_together p q && at_home p (fun H T => data_inclusion_ok H T p q).

  Definition home_of (c : concept) : option name :=
    match c with
    | CData _ p _ => Some (property_home C p)
    | CShares p q => require are_together p q; Some (property_home C p)
    | CHolds p k => require Pos.eqb (unknown_home C k) (property_home C p); Some (property_home C p)
    | CValue k _ => Some (unknown_home C k)
    | _ => None
    end.

  Definition any_part_ok (sign : bool) (c : concept) : bool :=
    has_data && given i <- home_of c; given q <- get parts i; data_part_ok (its_hints q) (its_tables q) sign c.

  Definition parts_ok (people : N) : bool :=
    (size_of (single_literals C) <? many)%N && all_differ (map fst definitions) && forallb (fun d => atoms_pass (is_earlier (definition_rank C) (fst d)) (snd d)) definitions
    && forallb (fun q => values_ok (its_regions q) (its_hints q) (its_definitions q) (its_tables q) people) (values parts []).
End Parts.

Lemma included_are_data C parts p q : may_include C parts p q = true -> is_any_data C parts p = true /\ is_any_data C parts q = true.
Proof.
  unfold is_any_data, at_home. intros [->%Pos.eqb_eq Ok]%andb_prop. unfold at_home, data_inclusion_ok in Ok. destruct get; [|discriminate]. rewrite !andb_true_iff in Ok. tauto.
Qed.

Section Checked.
  Variables (G : value_regions) (C : common_hints) (hints : list part_hints) (definitions : list (name * value_test)).
  Notation parts := (parts_of G C hints definitions).

  Lemma any_data_listed p : is_any_data C parts p = true -> In p (all_data hints).
  Proof.
    unfold is_any_data, at_home. destruct get eqn:E; [|discriminate]. apply parts_are_made in E as (P & own & ? & -> & _ & ? & _).
    intros ?%in_names. apply in_flat_map. eauto.
  Qed.

  Lemma part_checked people i q : parts_ok C definitions parts people = true -> get parts i = Some q ->
    values_checked (its_regions q) (its_hints q) (foreign_in (foreign_datatypes G)) (its_definitions q) people.
  Proof.
    intros [_ All]%andb_prop E. assert (Listed : In q (values parts [])) by (apply in_values; eauto). apply (forallb_in All) in Listed.
    apply parts_are_made in E as (P & own & ? & -> & _). apply values_are_checked, Listed.
  Qed.

  Lemma listed_at_home sign c : any_part_ok C hints parts sign c = true ->
    match c with CData _ p _ | CHolds p _ => is_any_data C parts p = true | CShares p q => is_any_data C parts p = true /\ is_any_data C parts q = true | _ => True end.
  Proof.
    intros [_ Ok]%andb_prop. unfold is_any_data, at_home. destruct c; auto; cbn [home_of] in Ok.
    2: destruct are_together eqn:E; [apply Pos.eqb_eq in E as ->|discriminate].
    3: destruct Pos.eqb; [|discriminate].
    all: destruct get; [|discriminate]; cbn [data_part_ok] in Ok; rewrite ?andb_true_iff in Ok; tauto.
  Qed.

  Variables (D : datatype_map) (M : structure) (named_worlds : list (world M)).
  Hypotheses (Given : describes G D) (Native : foreign_datatypes G = []) (Checked : parts_ok C definitions parts (size_of named_worlds) = true).
  Hypothesis Stated : Forall (everywhere M) (all_value_statements G C definitions parts).
  Hypothesis Chained : forall chain s, In (chain, s) (value_chains G C hints) -> forall x y, walks M chain x y -> edge M s x y.
  Notation defined := (as_defined (definition_rank C) definitions D).
  Notation joins p := (relation M (data_action p)).

  Lemma all_definitions_hold t r v : In (t, r) definitions -> defined t v <-> evaluated (value_has D defined v) r.
  Proof.
    destruct (andb_prop _ _ Checked) as [[[_ Once%all_differ_nodup]%andb_prop Ordered]%andb_prop _]. apply definitions_hold; auto. intros u s Listed. apply (forallb_in Ordered Listed).
  Qed.

  Lemma part_is_stated i q : get parts i = Some q -> states_values (its_regions q) (its_hints q) (its_definitions q) (size_of named_worlds) D defined M.
  Proof.
    intros E. pose proof (part_checked _ _ _ Checked E) as Own. assert (Listed : In q (values parts [])) by (apply in_values; eauto).
    pose proof Stated as All. unfold all_value_statements in All. rewrite !Forall_app, Forall_map, !Forall_flat_map, !Forall_forall in All.
    destruct All as (Defined & _ & _ & All). apply All in Listed. apply parts_are_made in E as (P & own & ? & -> & ? & ? & Within).
    cbn [make_part its_regions its_hints its_definitions its_tables] in *. rewrite Native in *. split; auto; try (apply Given; auto; fail).
    - intros y. revert Listed. apply Forall_impl. auto.
    - intros r p u y ? ? ? ?. apply (Chained [data_symbol p] (Forward any_value_action)); [|simpl; eauto]. unfold value_chains.
      rewrite (proj2 (existsb_exists _ _)) by (exists r; rewrite in_flat_map; eauto). apply in_map_iff. exists p. unfold all_data. rewrite in_flat_map. eauto.
    - intros t r Has%Within. destruct (andb_prop _ _ Checked) as [[_ Ordered]%andb_prop _]. split; [apply (forallb_in Ordered Has)|].
      split; [intros y; apply (true_iff M (gvalue OfDefinition t)), (Defined _ Has)|intros v; apply all_definitions_hold, Has].
  Qed.

  (** As [are_values], for the properties of any part. *)
  Definition stands_in_rule (has_value : name -> world M -> data_value D -> Prop) (p : name) (y : world M) (v : data_value D) : Prop :=
    (forall t, is_seen C parts p t = true -> true_at M (of_test t) y <-> meets_test D defined t v) /\
    (is_shared_data C p = true -> forall q x, are_together C p q = true -> is_any_data C parts q = true -> is_shared_data C q = true -> In x named_worlds ->
      (has_value q x v -> joins q x y) /\ (gathers C = true -> joins q x y -> has_value q x v)).

  Record are_all_values (has_value : name -> world M -> data_value D -> Prop) unknown : Prop := {
    all_listed : forall p x v, has_value p x v -> is_any_data C parts p = true;
    all_carry : forall sign c x, any_part_ok C hints parts sign c = true -> carries sign (true_at M (of_concept c) x) (data_member D defined M has_value unknown c x);
    all_included : forall p q, may_include C parts p q = true -> (forall x y, joins p x y -> joins q x y) -> forall x v, has_value p x v -> has_value q x v;
    all_stand : forall p x v, In x named_worlds -> has_value p x v -> exists y, joins p x y /\ stands_in_rule has_value p y v
  }.

  Theorem all_values_exist : exists has_value unknown, are_all_values has_value unknown.
  Proof.
    destruct (choice (fun i both => match get parts i with
      | Some q => its_tables q = tables_of (its_regions q) (its_hints q) none_foreign (its_definitions q) /\ common (its_hints q) = C /\
                  are_values (its_regions q) (its_hints q) (its_definitions q) D defined M named_worlds (fst both) (snd both)
      | None => forall p x v, ~ fst both p x v end)) as [own Own].
    { intros i. destruct get as [q|] eqn:E; [|exists (fun _ _ _ => False, literal_value D); auto].
      destruct (values_exist _ _ _ _ _ _ _ (part_is_stated _ _ E)) as (has_value & unknown & ?). exists (has_value, unknown).
      apply parts_are_made in E as (? & ? & ? & -> & _). split; auto. simpl. rewrite Native. reflexivity. }
    exists (fun p => fst (own (property_home C p)) p), (fun k => snd (own (unknown_home C k)) k). split.
    - intros p x v Has. specialize (Own (property_home C p)). unfold is_any_data, at_home. destruct get; [destruct Own as (-> & _ & Own); eapply Own, Has|destruct (Own _ _ _ Has)].
    - intros sign c x [_ Ok]%andb_prop. destruct home_of as [i|] eqn:Home; [|discriminate]. specialize (Own i). destruct get; [|discriminate].
      destruct Own as (E & _ & Own). rewrite E in Ok. apply (parts_carry _ _ _ _ _ _ _ _ _ Own _ _ x) in Ok.
      destruct c; try discriminate; cbn [home_of] in Home; unfold are_together in Home; try (destruct Pos.eqb eqn:Same; [apply Pos.eqb_eq in Same|discriminate]);
        injection Home as <-; cbn [data_member] in *; rewrite ?Same; exact Ok.
    - intros p q [->%Pos.eqb_eq Ok]%andb_prop. specialize (Own (property_home C p)). unfold at_home in Ok. destruct get; [|discriminate].
      destruct Own as (E & _ & Own). rewrite E in Ok. apply Own, Ok.
    - intros p x v Named Has. specialize (Own (property_home C p)). unfold stands_in_rule, is_seen, is_any_data, at_home.
      destruct (get parts (property_home C p)) as [part|] eqn:Home; [|destruct (Own _ _ _ Has)]. destruct Own as (E & Common & Own).
      destruct (values_stand _ _ _ _ _ _ _ _ _ Own _ _ _ Named Has) as (y & ? & Tests & Shares). unfold is_shared in Shares. rewrite <- E, Common in *.
      exists y. split; [|split]; auto. intros ? q u ->%Pos.eqb_eq. rewrite Home. auto.
  Qed.
End Checked.
