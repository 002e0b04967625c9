(** * Clauses, and the propositional rule

    Every rule is shown sound in the same way: there is no pair of worlds of which all the
    literals of the clause in hand fail. *)

From Cpdl Require Import Basics Literals.

Definition clause := list literal.

Definition mark (c : marking) (l : literal) : marking := mark_key c (literal_key l).
Definition marks (ls : clause) : marking := fold_left mark ls (unmarked_keys tt).
Definition marked (c : marking) (l : literal) : bool := is_marked c (literal_key l).

Lemma marked_mark c k l : marked (mark c k) l = true <-> l = k \/ marked c l = true.
Proof. unfold marked, mark. rewrite is_marked_mark. intuition (subst; auto using literal_key_inj). Qed.

Lemma marked_marks ls l : marked (marks ls) l = true <-> In l ls.
Proof.
  unfold marks. rewrite <- fold_left_rev_right, in_rev. induction (rev ls) as [|k ks IH]; cbn [fold_right In]; [easy|].
  rewrite marked_mark, IH. intuition.
Qed.

(** The rest of a clause from its first literal that is not marked. *)
Fixpoint unmarked (c : marking) (ls : clause) : clause :=
  match ls with
  | l :: rest => if marked c l then unmarked c rest else ls
  | [] => []
  end.

(** The marked literals are taken to be false. Each hint must be a unit, until one is false. *)
Fixpoint propagate (lemmas : Dense.table clause) (c : marking) (hints : list key) : bool :=
  match hints with
  | [] => false
  | hint :: hints =>
      given ls <- Dense.get lemmas hint;
      match unmarked c ls with
      | [] => true
      | unit :: rest =>
          forallb (fun l => marked c l || literal_eqb l unit) rest
          && propagate lemmas (mark c (neg unit)) hints
      end
  end.

(** Propagation adds to the marks, so it comes last. *)
Definition propositional (lemmas : Dense.table clause) (ls : clause) (c : marking) (hints : list key) : bool :=
  existsb (fun l => marked c (neg l)) ls || propagate lemmas c hints.

Section Sound.
  Context {M : structure} (V : interpretation M).

  Definition valid (ls : clause) := forall x y, exists l, In l ls /\ value V l x y.
  Definition fails (c : marking) (x y : world M) := forall l, marked c l = true -> ~ value V l x y.

  Lemma valid_intro ls : (forall x y, ~ fails (marks ls) x y) -> valid ls.
  Proof. intros H x y. apply NNPP. intros None. apply (H x y). intros l ?%marked_marks ?. eauto. Qed.

  Lemma fails_neg c x y l : fails c x y -> marked c (neg l) = true -> value V l x y.
  Proof. intros F H%F. rewrite value_neg in H. apply NNPP, H. Qed.

  Lemma in_unmarked c ls l : In l ls -> marked c l = true \/ In l (unmarked c ls).
  Proof. induction ls as [|k ls IH]; simpl; auto. destruct (marked c k) eqn:?; simpl; intuition congruence. Qed.

  Lemma propagate_sound lemmas x y hints : Dense.always (fun _ => valid) lemmas ->
    forall c, propagate lemmas c hints = true -> ~ fails c x y.
  Proof.
    intros Proved. induction hints as [|hint hints IH]; simpl; intros c H F; [discriminate|].
    destruct Dense.get as [ls|] eqn:G; [|discriminate]. destruct (Proved _ _ G x y) as (l & Hl & Holds).
    apply (in_unmarked c) in Hl as [Hl|Hl]; [apply (F _ Hl Holds)|].
    destruct unmarked as [|unit rest]; [destruct Hl|]. apply andb_prop in H as [Rest H]. apply (IH _ H).
    assert (unit = l) as ->.
    { destruct Hl as [|Hl]; auto.
      apply (forallb_in Rest), orb_prop in Hl as [Hl|Hl%literal_detects]; auto. destruct (F _ Hl Holds). }
    intros k [->|]%marked_mark; auto. rewrite value_neg. auto.
  Qed.

  Theorem propositional_sound lemmas ls hints x y : Dense.always (fun _ => valid) lemmas ->
    propositional lemmas ls (marks ls) hints = true -> ~ fails (marks ls) x y.
  Proof.
    intros Proved [(l & Hl%marked_marks & H)%existsb_exists|H]%orb_prop; [|eapply propagate_sound; eauto].
    intros F. apply (F _ Hl). eapply fails_neg; eauto.
  Qed.
End Sound.
