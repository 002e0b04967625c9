(** * Keys: strings of hexadecimal digits

    Terms and lemmas are looked up far more often than anything else. A walk along a number's bits
    costs a mispredicted branch for every other bit, and a walk along a key one for every four. *)

From Cpdl Require Import Basics.

Inductive digit := D0 | D1 | D2 | D3 | D4 | D5 | D6 | D7 | D8 | D9 | DA | DB | DC | DD | DE | DF.

Definition key := list digit.

Definition digit_eqb (d e : digit) : bool :=
  match d, e with
  | D0, D0 | D1, D1 | D2, D2 | D3, D3 | D4, D4 | D5, D5 | D6, D6 | D7, D7
  | D8, D8 | D9, D9 | DA, DA | DB, DB | DC, DC | DD, DD | DE, DE | DF, DF => true
  | _, _ => false
  end.

Lemma digit_eqb_spec d e : reflect (d = e) (digit_eqb d e).
Proof. destruct d, e; constructor; congruence. Qed.

Fixpoint key_eqb (j k : key) : bool :=
  match j, k with
  | [], [] => true
  | d :: j, e :: k => digit_eqb d e && key_eqb j k
  | _, _ => false
  end.

Lemma key_eqb_spec j : forall k, reflect (j = k) (key_eqb j k).
Proof.
  induction j as [|d j IH]; intros [|e k]; simpl; try (constructor; congruence).
  destruct (digit_eqb_spec d e), (IH k); constructor; congruence.
Qed.

Lemma key_detects : detects key_eqb.
Proof. intros j k. destruct (key_eqb_spec j k); easy. Qed.

Definition worth (d : digit) : N :=
  match d with
  | D0 => 0 | D1 => 1 | D2 => 2 | D3 => 3 | D4 => 4 | D5 => 5 | D6 => 6 | D7 => 7
  | D8 => 8 | D9 => 9 | DA => 10 | DB => 11 | DC => 12 | DD => 13 | DE => 14 | DF => 15
  end.

Fixpoint key_leb (j k : key) : bool :=
  match j, k with
  | [], _ => true
  | _, [] => false
  | d :: j, e :: k => if digit_eqb d e then key_leb j k else N.leb (worth d) (worth e)
  end.

Lemma key_leb_total j : forall k, key_leb j k = true \/ key_leb k j = true.
Proof.
  induction j as [|d j IH]; intros [|e k]; simpl; auto.
  destruct (digit_eqb_spec d e), (digit_eqb_spec e d); try congruence; auto. rewrite !N.leb_le. lia.
Qed.

(** The digits of a number, from the highest, and then [rest]. *)
Fixpoint digits (n : positive) (rest : key) : key :=
  match n with
  | n~0~0~0~0 => digits n (D0 :: rest) | n~0~0~0~1 => digits n (D1 :: rest)
  | n~0~0~1~0 => digits n (D2 :: rest) | n~0~0~1~1 => digits n (D3 :: rest)
  | n~0~1~0~0 => digits n (D4 :: rest) | n~0~1~0~1 => digits n (D5 :: rest)
  | n~0~1~1~0 => digits n (D6 :: rest) | n~0~1~1~1 => digits n (D7 :: rest)
  | n~1~0~0~0 => digits n (D8 :: rest) | n~1~0~0~1 => digits n (D9 :: rest)
  | n~1~0~1~0 => digits n (DA :: rest) | n~1~0~1~1 => digits n (DB :: rest)
  | n~1~1~0~0 => digits n (DC :: rest) | n~1~1~0~1 => digits n (DD :: rest)
  | n~1~1~1~0 => digits n (DE :: rest) | n~1~1~1~1 => digits n (DF :: rest)
  | 1 => D1 :: rest | 2 => D2 :: rest | 3 => D3 :: rest | 4 => D4 :: rest | 5 => D5 :: rest
  | 6 => D6 :: rest | 7 => D7 :: rest | 8 => D8 :: rest | 9 => D9 :: rest | 10 => DA :: rest
  | 11 => DB :: rest | 12 => DC :: rest | 13 => DD :: rest | 14 => DE :: rest | 15 => DF :: rest
  end%positive.

Definition key_of (n : positive) : key := digits n [].

Lemma key_of_inj m n : key_of m = key_of n -> m = n.
Proof.
  set (read := fold_left (fun n d => worth d + 16 * n)%N).
  enough (Read : forall n rest, read (digits n rest) 0%N = read rest (Npos n)).
  { intros E. apply (f_equal (fun k => read k 0%N)) in E. unfold key_of in E. rewrite !Read in E. injection E. auto. }
  clear m n. fix IH 1. intros n rest. do 4 (destruct n as [n|n|]; [| |reflexivity]).
  all: cbn [digits]; rewrite IH; reflexivity.
Qed.
