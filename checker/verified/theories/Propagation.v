(** * What some true signals imply, by one pass down the gates and one up *)

From Cpdl Require Import Basics Map Systems Circuits Wires.

Definition signal_key (s : signal) : positive := match s with Constant false => 2 | Constant true => 3 | Plain n => n~0~0 | Negated n => n~1~0 end.

Lemma signal_key_inj s t : signal_key s = signal_key t -> s = t.
Proof. destruct s as [[]| |], t as [[]| |]; simpl; congruence. Qed.

Definition is_among_signals (all : list signal) : signal -> bool := let keys := set_of signal_key all in fun s => mem keys (signal_key s).

Lemma among_signals all s : is_among_signals all s = true <-> In s all.
Proof. apply mem_set_of_inj, signal_key_inj. Qed.

(** [None] is a contradiction, from which everything follows. *)
Definition knowledge := option set.

Definition knows (k : knowledge) (s : signal) : bool := match k with Some m => mem m (signal_key s) | None => true end.
Definition learn (k : knowledge) (s : signal) : knowledge := do m <- k; if knows k (opposite s) then None else Some (put m (signal_key s) tt).
Definition told (facts : list signal) : knowledge := fold_left learn (Constant true :: facts) (Some Empty).

Definition split_gate (k : knowledge) (g : gate) : knowledge :=
  if knows k (Plain (output g)) then learn (learn k (left_operand g)) (right_operand g) else k.

Definition down_gate (k : knowledge) (g : gate) : knowledge :=
  if knows k (Negated (output g)) then
    if knows k (left_operand g) then learn k (opposite (right_operand g)) else if knows k (right_operand g) then learn k (opposite (left_operand g)) else k
  else split_gate k g.

Definition up_gate (k : knowledge) (g : gate) : knowledge :=
  if knows k (left_operand g) && knows k (right_operand g) then learn k (Plain (output g))
  else if knows k (opposite (left_operand g)) || knows k (opposite (right_operand g)) then learn k (Negated (output g)) else k.

(** The conjuncts of the facts. *)
Definition conjuncts (gs : list gate) (facts : list signal) : knowledge := if facts then told [] else fold_left split_gate (rev' gs) (told facts).

Definition proves (k : knowledge) (w : wire) : bool := match k, w with None, _ => true | _, Known s => knows k s | _, _ => false end.

(** Most models need no pass. *)
Definition entail (gs : list gate) (facts : list signal) (goals : list wire) : bool :=
  let k := told facts in forallb (proves k) goals || forallb (proves (fold_left up_gate gs (fold_left down_gate (rev' gs) k))) goals.

Section Sound.
  Variables (gs : list gate) (c : cycle).
  Hypothesis Gates : gates_hold gs c.

  Definition is_right (k : knowledge) : Prop := forall s, knows k s = true -> level c s = true.

  Lemma learn_right k s : is_right k -> level c s = true -> is_right (learn k s).
  Proof.
    intros Right Holds. destruct k as [m|]; auto. unfold learn. destruct knows eqn:Clash; [apply Right in Clash; rewrite level_opposite, Holds in Clash; discriminate|].
    intros t [->%signal_key_inj|]%mem_put; auto.
  Qed.

  Lemma folded_right {A} (step : knowledge -> A -> knowledge) xs : (forall k x, In x xs -> is_right k -> is_right (step k x)) -> forall k, is_right k -> is_right (fold_left step xs k).
  Proof. induction xs; simpl; auto 6. Qed.

  Lemma told_right facts : (forall s, In s facts -> level c s = true) -> is_right (told facts).
  Proof. intros All. apply folded_right; [intros k s [<-|] ?; apply learn_right; auto|discriminate]. Qed.

  Lemma gate_right k g : In g gs -> is_right k -> is_right (split_gate k g) /\ is_right (down_gate k g) /\ is_right (up_gate k g).
  Proof.
    intros Gate%Gates Right. unfold down_gate, up_gate, split_gate.
    repeat split; repeat (destruct knows eqn:E; [apply Right in E; revert E|clear E]; cbn [andb orb]; auto);
      intros; repeat apply learn_right; auto; rewrite ?level_opposite in *; cbn [level] in *; rewrite ?Gate in *; destruct (level c (left_operand g)), (level c (right_operand g)); auto.
  Qed.

  Lemma in_reversed g : In g (rev' gs) -> In g gs.
  Proof. unfold rev'. rewrite <- rev_alt. apply in_rev. Qed.

  Lemma conjuncts_right facts : (forall s, In s facts -> level c s = true) -> is_right (conjuncts gs facts).
  Proof. intros ?%told_right. destruct facts; auto. apply folded_right; auto. intros. apply gate_right; auto using in_reversed. Qed.

  Theorem entail_sound facts goals w : entail gs facts goals = true -> (forall s, In s facts -> level c s = true) -> In w goals -> ev c w = true.
  Proof.
    intros Entails Told%told_right Goal. assert (Proved : forall k, forallb (proves k) goals = true -> is_right k -> ev c w = true).
    { intros k All Right. pose proof (forallb_in All Goal). destruct k; [destruct w; [apply Right|]; easy|discriminate (Right (Constant false) eq_refl)]. }
    apply orb_prop in Entails as [All|All]; apply (Proved _ All); auto. apply folded_right; [|apply folded_right; auto]; intros; apply gate_right; auto using in_reversed.
  Qed.
End Sound.
