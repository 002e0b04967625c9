(** * Maps with keys: tries with a branch for each digit

    The names are those of [Map], so this file is required but not imported. *)

From Cpdl Require Import Basics Keys.

Inductive trie (A : Type) :=
| Blank
| Tip (a : A)
| Node (v : option A) (m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf : trie A).
Arguments Blank {A}.
Arguments Tip {A}.
Arguments Node {A}.

Section Wide.
  Context {A : Type}.
  Implicit Type m : trie A.

  Definition own m : option A := match m with Blank => None | Tip a => Some a | Node v _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ => v end.

  Definition child m (d : digit) : trie A :=
    match m with
    | Node _ m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf =>
        match d with
        | D0 => m0 | D1 => m1 | D2 => m2 | D3 => m3 | D4 => m4 | D5 => m5 | D6 => m6 | D7 => m7
        | D8 => m8 | D9 => m9 | DA => ma | DB => mb | DC => mc | DD => md | DE => me | DF => mf
        end
    | _ => Blank
    end.

  Definition with_own m (a : A) : trie A :=
    match m with
    | Node _ m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf => Node (Some a) m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf
    | _ => Tip a
    end.

  (** [make] is expanded at both uses, since a call with so many arguments would be slow. *)
  Definition with_child m (d : digit) (c : trie A) : trie A := Eval cbv beta zeta in
    let make v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf :=
      match d with
      | D0 => Node v c  m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf
      | D1 => Node v m0 c  m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf
      | D2 => Node v m0 m1 c  m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf
      | D3 => Node v m0 m1 m2 c  m4 m5 m6 m7 m8 m9 ma mb mc md me mf
      | D4 => Node v m0 m1 m2 m3 c  m5 m6 m7 m8 m9 ma mb mc md me mf
      | D5 => Node v m0 m1 m2 m3 m4 c  m6 m7 m8 m9 ma mb mc md me mf
      | D6 => Node v m0 m1 m2 m3 m4 m5 c  m7 m8 m9 ma mb mc md me mf
      | D7 => Node v m0 m1 m2 m3 m4 m5 m6 c  m8 m9 ma mb mc md me mf
      | D8 => Node v m0 m1 m2 m3 m4 m5 m6 m7 c  m9 ma mb mc md me mf
      | D9 => Node v m0 m1 m2 m3 m4 m5 m6 m7 m8 c  ma mb mc md me mf
      | DA => Node v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 c  mb mc md me mf
      | DB => Node v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma c  mc md me mf
      | DC => Node v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb c  md me mf
      | DD => Node v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc c  me mf
      | DE => Node v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md c  mf
      | DF => Node v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me c
      end in
    match m with
    | Node v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf => make v m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 ma mb mc md me mf
    | _ => let o := Blank in make (own m) o o o o o o o o o o o o o o o o
    end.

  Fixpoint get m (k : key) : option A :=
    match k, m with
    | [], _ => own m
    | d :: k, Node _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ => get (child m d) k
    | _, _ => None
    end.

  Fixpoint put m (k : key) (a : A) : trie A :=
    match k with [] => with_own m a | d :: k => with_child m d (put (child m d) k a) end.

  Lemma get_blank k : get Blank k = None.
  Proof. destruct k; reflexivity. Qed.

  Lemma get_child m d k : get m (d :: k) = get (child m d) k.
  Proof. destruct m, k; reflexivity. Qed.

  Lemma child_with_child m d c e : child (with_child m d c) e = if digit_eqb e d then c else child m e.
  Proof. destruct m, d, e; reflexivity. Qed.

  Lemma get_put k a : forall m j, get (put m k a) j = if key_eqb j k then Some a else get m j.
  Proof.
    induction k as [|d k IH]; intros m [|e j]; try (destruct m; reflexivity); [destruct m, d; reflexivity|].
    cbn [put key_eqb]. rewrite !get_child, child_with_child. destruct (digit_eqb_spec e d) as [->|]; [apply IH|reflexivity].
  Qed.

  Lemma get_put_inv {m k a j b} : get (put m k a) j = Some b -> j = k /\ b = a \/ j <> k /\ get m j = Some b.
  Proof. rewrite get_put. destruct (key_eqb_spec j k); intros; succeed; auto. Qed.

  Definition always (P : key -> A -> Prop) m := forall k a, get m k = Some a -> P k a.

  Lemma always_empty P : always P Blank.
  Proof. intros k a. rewrite get_blank. discriminate. Qed.

  Lemma always_put P m k a : always P m -> P k a -> always P (put m k a).
  Proof. intros ? ? j b G. apply get_put_inv in G as [[-> ->]|[]]; auto. Qed.

  Definition mem m (k : key) : bool := if get m k then true else false.

  Lemma mem_put m k a j : mem (put m k a) j = true <-> j = k \/ mem m j = true.
  Proof. unfold mem. rewrite get_put. destruct (key_eqb_spec j k); tauto. Qed.
End Wide.

Arguments get : simpl never.
Arguments put : simpl never.
