(** * Keys, and a set of them for the task in hand

    Terms and lemmas are looked up far more often than anything else. So extraction makes a key a
    machine integer, and the marks an array. [extraction/machine.ml] must mean what this file says. *)

From Cpdl Require Import Basics Map.

Inductive key := Key (n : positive).

Definition number_of (k : key) : positive := let (n) := k in n.
Definition key_of (n : positive) : key := Key n.
Definition key_eqb (j k : key) : bool := Pos.eqb (number_of j) (number_of k).
Definition key_leb (j k : key) : bool := Pos.leb (number_of j) (number_of k).
Definition even_key (k : key) : key := Key (number_of k)~0.
Definition odd_key (k : key) : key := Key (number_of k)~1.

Lemma key_eqb_spec j k : reflect (j = k) (key_eqb j k).
Proof. destruct j as [m], k as [n]. unfold key_eqb. simpl. destruct (Pos.eqb_spec m n); constructor; congruence. Qed.

Lemma key_detects : detects key_eqb.
Proof. intros j k. destruct (key_eqb_spec j k); easy. Qed.

Lemma key_leb_total j k : key_leb j k = true \/ key_leb k j = true.
Proof. unfold key_leb. rewrite !Pos.leb_le. lia. Qed.

Lemma key_of_inj m n : key_of m = key_of n -> m = n.
Proof. intros [=]. auto. Qed.

(** At run time only the set that was made last can be used. Using any other ends the program with no verdict. *)
Inductive marking := Marking (keys : set).

Definition unmarked_keys (_ : unit) : marking := Marking Empty.
Definition mark_key (m : marking) (k : key) : marking := let (keys) := m in Marking (put keys (number_of k) tt).
Definition is_marked (m : marking) (k : key) : bool := let (keys) := m in mem keys (number_of k).

Lemma none_marked k : is_marked (unmarked_keys tt) k = false.
Proof. reflexivity. Qed.

Lemma is_marked_mark m k j : is_marked (mark_key m k) j = true <-> j = k \/ is_marked m j = true.
Proof. destruct m, k, j. simpl. rewrite mem_put. intuition congruence. Qed.

Arguments key_eqb : simpl never.
Arguments key_leb : simpl never.
Arguments is_marked : simpl never.
