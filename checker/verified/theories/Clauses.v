(** * Clauses, and the propositional rule

    Every rule is shown sound in the same way: there is no pair of worlds of which all the
    literals of the clause in hand fail. *)

From Cpdl Require Import Basics Map Literals.

Definition clause := list literal.

Definition literal_key (l : literal) : positive := match l with Is t => t~0 | No t => t~1 end.

Definition marks (c : clause) : set := set_of literal_key c.
Definition marked (c : set) (l : literal) : bool := mem c (literal_key l).

Lemma literal_key_inj k l : literal_key k = literal_key l -> k = l.
Proof. destruct k, l; simpl; congruence. Qed.

Lemma marked_marks c l : marked (marks c) l = true <-> In l c.
Proof. apply mem_set_of_inj, literal_key_inj. Qed.

(** The rest of a clause from its first literal that is not marked. *)
Fixpoint unmarked (c : set) (ls : clause) : clause :=
  match ls with
  | l :: rest => if marked c l then unmarked c rest else ls
  | [] => []
  end.

(** The marked literals are taken to be false. Each hint must be a unit, until one is false. *)
Fixpoint propagate (lemmas : trie clause) (c : set) (hints : list positive) : bool :=
  match hints with
  | [] => false
  | hint :: hints =>
      given ls <- get lemmas hint;
      match unmarked c ls with
      | [] => true
      | unit :: rest =>
          forallb (fun l => marked c l || literal_eqb l unit) rest
          && propagate lemmas (put c (literal_key (neg unit)) tt) hints
      end
  end.

Definition propositional (lemmas : trie clause) (ls : clause) (c : set) (hints : list positive) : bool :=
  propagate lemmas c hints || existsb (fun l => marked c (neg l)) ls.

Section Sound.
  Context {M : structure} (V : interpretation M).

  Definition valid (ls : clause) := forall x y, exists l, In l ls /\ value V l x y.
  Definition fails (c : set) (x y : world M) := forall l, marked c l = true -> ~ value V l x y.

  Lemma valid_intro ls : (forall x y, ~ fails (marks ls) x y) -> valid ls.
  Proof. intros H x y. apply NNPP. intros None. apply (H x y). intros l ?%marked_marks ?. eauto. Qed.

  Lemma fails_neg c x y l : fails c x y -> marked c (neg l) = true -> value V l x y.
  Proof. intros F H%F. rewrite value_neg in H. apply NNPP, H. Qed.

  Lemma in_unmarked c ls l : In l ls -> marked c l = true \/ In l (unmarked c ls).
  Proof. induction ls as [|k ls IH]; simpl; auto. destruct (marked c k) eqn:?; simpl; intuition congruence. Qed.

  Lemma propagate_sound lemmas x y hints : always (fun _ => valid) lemmas ->
    forall c, propagate lemmas c hints = true -> ~ fails c x y.
  Proof.
    intros Proved. induction hints as [|hint hints IH]; simpl; intros c H F; [discriminate|].
    destruct get as [ls|] eqn:G; [|discriminate]. destruct (Proved _ _ G x y) as (l & Hl & Holds).
    apply (in_unmarked c) in Hl as [Hl|Hl]; [apply (F _ Hl Holds)|].
    destruct unmarked as [|unit rest]; [destruct Hl|]. apply andb_prop in H as [Rest H]. apply (IH _ H).
    assert (unit = l) as ->.
    { destruct Hl as [|Hl]; auto.
      apply (forallb_in Rest), orb_prop in Hl as [Hl|Hl%literal_detects]; auto. destruct (F _ Hl Holds). }
    intros k [->%literal_key_inj|]%mem_put; auto. rewrite value_neg. auto.
  Qed.

  Theorem propositional_sound lemmas ls hints x y : always (fun _ => valid) lemmas ->
    propositional lemmas ls (marks ls) hints = true -> ~ fails (marks ls) x y.
  Proof.
    intros Proved [H|(l & Hl%marked_marks & H)%existsb_exists]%orb_prop; [eapply propagate_sound; eauto|].
    intros F. apply (F _ Hl). eapply fails_neg; eauto.
  Qed.
End Sound.
