(** * Maps whose keys are numbered without large gaps

    Extraction makes each an array that is changed in place. So at run time only its latest version
    can be used, and using any other ends the program with no verdict.

    The names are those of [Map], so this file is required but not imported. *)

From Cpdl Require Import Basics Keys.
From Cpdl Require Map.

Inductive table (A : Type) := Table (entries : Map.trie A).
Arguments Table {A}.

Definition blank {A} : table A := Table Map.Empty.
Definition get {A} (m : table A) (k : key) : option A := let (entries) := m in Map.get entries (number_of k).
Definition put {A} (m : table A) (k : key) (a : A) : table A := let (entries) := m in Table (Map.put entries (number_of k) a).

Section Dense.
  Context {A : Type}.
  Implicit Type m : table A.

  Lemma get_blank k : get (@blank A) k = None.
  Proof. reflexivity. Qed.

  Lemma get_put k a m j : get (put m k a) j = if key_eqb j k then Some a else get m j.
  Proof. destruct m. apply Map.get_put. Qed.

  Lemma get_put_inv {m k a j b} : get (put m k a) j = Some b -> j = k /\ b = a \/ j <> k /\ get m j = Some b.
  Proof. rewrite get_put. destruct (key_eqb_spec j k); intros; succeed; auto. Qed.

  Definition always (P : key -> A -> Prop) m := forall k a, get m k = Some a -> P k a.

  Lemma always_empty P : always P blank.
  Proof. discriminate. Qed.

  Lemma always_put P m k a : always P m -> P k a -> always P (put m k a).
  Proof. intros ? ? j b G. apply get_put_inv in G as [[-> ->]|[]]; auto. Qed.

  Definition mem m (k : key) : bool := if get m k then true else false.

  Lemma mem_put m k a j : mem (put m k a) j = true <-> j = k \/ mem m j = true.
  Proof. unfold mem. rewrite get_put. destruct (key_eqb_spec j k); tauto. Qed.
End Dense.

Arguments get : simpl never.
Arguments put : simpl never.

(** ** Maps from a key to a list *)

Definition under {A} (m : table (list A)) (k : key) : list A := match get m k with Some xs => xs | None => [] end.

Definition file {A} (m : table (list A)) (k : key) (a : A) := put m k (a :: under m k).

Lemma in_file {A} (m : table (list A)) k a j b : In b (under (file m k a) j) <-> In b (under m j) \/ (j, b) = (k, a).
Proof.
  unfold file, under at 1. rewrite get_put.
  destruct (key_eqb_spec j k); subst; simpl; fold (under m j) || idtac; intuition congruence.
Qed.
