(** * What a run against a formula demands of its subformulas, as [formats/src/system/ltl.rs] finds it *)

From Coq Require Import Arith.
From Cpdl Require Import Listing Basics Map Tables Systems Time Paths.

Definition operands (o : operator) : list name :=
  match o with
  | ONow _ => []
  | ONot f | ONext f | OYesterday f => [f]
  | OAnd f g | OUntil f g | OSince f g => [f; g]
  end.

Definition operator_in : trie operator -> name -> operator := entry_in (ONow (Constant false)).

Lemma ltl_spelled subformulas table : table_of operands subformulas = Some table ->
  (forall n, mem table n = true -> In n (map fst subformulas)) /\
  spelled operands apply_operator (ONow (Constant false)) table (ltl_named subformulas).
Proof. apply table_spells; auto. intros F G [] Same; simpl in *; rewrite ?Same; auto. Qed.

(** [Signalled] is wherever the subformula's signal has the value. *)
Inductive moment := First | Always | Recurring | Signalled.
Definition demand : Type := name * moment * bool.

Definition demands_on (n : name) : list demand :=
  flat_map (fun w => [(n, w, false); (n, w, true)]) [First; Always; Recurring; Signalled].

Lemma in_demands_on n w v : In (n, w, v) (demands_on n).
Proof. destruct w, v; simpl; auto 9. Qed.

Definition demand_key '((n, w, v) : demand) : positive :=
  let k := match w with First => n~0~0 | Always => n~0~1 | Recurring => n~1~0 | Signalled => n~1~1 end%positive in
  if v then xI k else xO k.

Lemma demand_key_inj d e : demand_key d = demand_key e -> d = e.
Proof. destruct d as [[? []] []], e as [[? []] []]; simpl; congruence. Qed.

Section Demands.
  Variable op : name -> operator.

  Definition is_constant_true (f : name) : bool := match op f with ONow (Constant true) => true | _ => false end.

  (** Demands on the operands that together say the same. *)
  Definition split '((n, w, v) : demand) : option (list demand) :=
    match op n, w, v with
    | ONot f, (First | Always | Recurring), _ => Some [(f, w, negb v)]
    | OAnd f g, (First | Always), true => Some [(f, w, true); (g, w, true)]
    | OUntil f g, (First | Always), false => require is_constant_true f; Some [(g, Always, false)]
    | OUntil f g, Always, true => require is_constant_true f; Some [(g, Recurring, true)]
    | _, _, _ => None
    end.

  Definition consequences (d : demand) : list demand :=
    match split d, d with
    | Some ds, _ => ds
    | None, (n, Signalled, v) => match op n with ONot f => [(f, Signalled, negb v)] | o => map (fun f => (f, Signalled, v)) (operands o) end
    | None, (n, _, v) => [(n, Signalled, v)]
    end.

  Definition pass_on (all : set) (d : demand) : set :=
    if mem all (demand_key d) then fold_left (fun all e => put all (demand_key e) tt) (consequences d) all else all.

  Definition all_demands (names : list name) (whole : name) : set :=
    fold_left pass_on (flat_map demands_on (rev' names)) (put Empty (demand_key (whole, First, false)) tt).

  Variable F : name -> ltl.
  Hypothesis Spelled : forall n, F n = apply_operator F (op n).

  Variable r : trace.

  Definition is_met '((n, w, v) : demand) : Prop :=
    match w with
    | First => is v (true_at r (F n) 0)
    | Always => forall t, is v (true_at r (F n) t)
    | Recurring => forall t, exists u, t <= u /\ is v (true_at r (F n) u)
    | Signalled => True
    end.

  Lemma is_not v P : is v (~ P) <-> is (negb v) P.
  Proof. destruct v; simpl; cases P; tauto. Qed.

  Lemma split_exact d ds : split d = Some ds -> (is_met d <-> Forall is_met ds).
  Proof.
    destruct d as [[n w] v]. unfold split, is_constant_true. cbn [is_met]. rewrite (Spelled n).
    destruct (op n) as [|f|f g| |f g| |]; try discriminate.
    - destruct w; intros [= <-]; rewrite Forall_cons_iff; simpl; setoid_rewrite is_not; intuition.
    - destruct w, v; intros [= <-]; rewrite !Forall_cons_iff; simpl; firstorder.
    - cbn [apply_operator]. rewrite (Spelled f). destruct (op f) as [[[]| |]| | | | | |], w, v; intros [= <-]; rewrite Forall_cons_iff; simpl.
      + split; [intros Never; split; auto; intros t ?; apply Never; exists t; auto with arith|firstorder].
      + split; [intros All; split; auto; intros t; destruct (All t) as (? & ? & ? & _)|intros [All _] t; destruct (All t) as (? & ? & ?)]; eauto.
      + split; [intros Never; split; auto; intros t ?; apply (Never t); exists t; auto|firstorder].
  Qed.

  Lemma split_operands n w v ds m w' v' : split (n, w, v) = Some ds -> In (m, w', v') ds -> In m (operands (op n)).
  Proof. unfold split. destruct (op n) as [| | | |f g| |], w, v; try destruct (is_constant_true f); intros [= <-]; simpl; intuition congruence. Qed.

  Lemma all_demands_met names whole d : ~ true_at r (F whole) 0 -> mem (all_demands names whole) (demand_key d) = true -> is_met d.
  Proof.
    intros Fails. revert d. pose (Met (all : set) := forall d, mem all (demand_key d) = true -> is_met d).
    assert (Add : forall all d, Met all -> is_met d -> Met (put all (demand_key d) tt)).
    { intros all d ? ? e [->%demand_key_inj|]%mem_put; auto. }
    change (Met (all_demands names whole)). unfold all_demands. rewrite <- fold_left_rev_right.
    induction (rev _) as [|d ds IH]; [apply Add; easy|]. cbn [fold_right]. revert IH. generalize (fold_right (fun y x => pass_on x y) (put Empty (demand_key (whole, First, false)) tt) ds).
    intros all All. unfold pass_on. destruct mem eqn:Has; auto. apply All in Has.
    assert (Each : Forall is_met (consequences d)).
    { unfold consequences. destruct (split d) eqn:S; [apply (split_exact _ _ S), Has|]. destruct d as [[n []] v]; try destruct (op n); repeat constructor. }
    revert all All. induction Each; simpl; auto.
  Qed.
End Demands.
