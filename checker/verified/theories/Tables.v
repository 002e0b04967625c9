(** * Subformulas by name, and the formulas that they spell *)

From Cpdl Require Import Listing Basics Map.

(** Induction over subformulas. *)
Notation operands_first parts op :=
  (forall P : name -> Prop, (forall n, (forall m, In m (parts (op n)) -> P m) -> P n) -> forall n, P n).

Section Tables.
  Context {O A : Type} (parts : O -> list name) (apply : (name -> A) -> O -> A) (blank : O) (unused : A).

  Definition entry_in (table : trie O) (n : name) : O := match get table n with Some o => o | None => blank end.

  (** Fails unless each name is new, and each operand is not. *)
  Definition table_of (subformulas : list (name * O)) : option (trie O) :=
    try_fold (fun table '(n, o) => require negb (mem table n) && forallb (mem table) (parts o); Some (put table n o)) subformulas Empty.

  Record spelled (table : trie O) (F : name -> A) : Prop := {
    unfolds : forall n, F n = apply F (entry_in table n);
    parts_listed : forall n m, In m (parts (entry_in table n)) -> mem table m = true;
    well_founded_parts : operands_first parts (entry_in table)
  }.

  Hypotheses (Blank : forall F, apply F blank = unused) (Leaf : parts blank = []).
  Hypothesis Local : forall F G o, (forall m, In m (parts o) -> F m = G m) -> apply F o = apply G o.

  Lemma table_spells subformulas table : table_of subformulas = Some table ->
    (forall n, mem table n = true -> In n (map fst subformulas)) /\
    spelled table (fold_left (fun F '(n, o) => update F n (apply F o)) subformulas (fun _ => unused)).
  Proof.
    unfold table_of. assert (Start : spelled Empty (fun _ => unused)).
    { split; unfold entry_in; simpl; rewrite ?Leaf; try easy. intros P Step n. apply Step. easy. }
    intros H. enough (G : (forall n, mem table n = true -> In n (map fst subformulas) \/ mem (@Empty O) n = true) /\
      spelled table (fold_left (fun F '(n, o) => update F n (apply F o)) subformulas (fun _ => unused))).
    { destruct G as [Names G]. split; [intros n [|]%Names; easy|apply G]. }
    revert H Start. generalize (@Empty O) as old, (fun _ : name => unused) as F.
    induction subformulas as [|[n o] rest IH]; simpl; intros old F H S; [succeed; auto|].
    destruct (mem old n) eqn:New; [discriminate|]. simpl in H. destruct forallb eqn:Known; [|discriminate].
    apply (IH _ (update F n (apply F o))) in H as [Names ?]; [split; auto; intros m [|[]%mem_put]%Names; auto|].
    assert (Entry : forall m, entry_in (put old n o) m = if Pos.eqb m n then o else entry_in old m).
    { intros m. unfold entry_in. rewrite get_put. destruct Pos.eqb; auto. }
    assert (Parts : forall k m, In m (parts (entry_in (put old n o) k)) -> mem old m = true).
    { intros k m. rewrite Entry. destruct Pos.eqb; [apply (forallb_in Known)|apply S]. }
    split.
    - intros k. rewrite (Local (update F n (apply F o)) F); [rewrite Entry; unfold update; destruct Pos.eqb; [auto|apply S]|].
      intros m ?%Parts. unfold update. destruct (Pos.eqb_spec m n); congruence.
    - intros k m ?%Parts. apply mem_put. auto.
    - intros P Step k. apply Step. intros m Old%Parts. revert Old. induction m as [m Earlier] using (well_founded_parts _ _ S). intros Old.
      apply Step. intros j Part. apply Earlier; [|eapply Parts, Part]. rewrite Entry in Part. destruct (Pos.eqb_spec m n); congruence.
  Qed.
End Tables.
