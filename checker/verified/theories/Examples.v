(** * The specification is not empty: some answers proved from it alone, with no checker *)

From Coq Require Import BinNat BinPos List Relation_Operators Lia.
From Cpdl Require Import Spec.
Import ListNotations.

Definition a : name := 1%positive.
Definition p := Atom (Proposition 1%positive).
Definition o := Atom (Nominal 1%positive).

Definition ask globals locals conjecture inclusions : problem :=
  {| globals := globals; locals := locals; conjecture := conjecture; inclusions := inclusions;
     classes := [1%positive]; individuals := [] |}.

(** Two worlds that each see both. The propositions hold at one of them. *)
Definition two : structure :=
  {| world := bool; valuation _ x := x = true; named _ := true; relation _ _ _ := True |}.

(** The natural numbers, each leading to the next. *)
Definition ray : structure :=
  {| world := nat; valuation _ x := x <> 0; named _ := 0; relation _ x y := y = S x |}.

Lemma unconstrained M locals conjecture : is_model (ask [] locals conjecture []) M.
Proof. split; simpl; tauto. Qed.

(** [local <a>p  local <a>~p] *)
Example two_successors : claim (ask [] [Diamond (Action a) p; Diamond (Action a) (Not p)] None []) Sat.
Proof.
  exists two, true. split; [apply unconstrained|]. intros f [<-|[<-|[]]]; [exists true|exists false]; easy.
Qed.

(** [local <a>p  local [a]~p] *)
Example box_against_diamond : claim (ask [] [Diamond (Action a) p; Box (Action a) (Not p)] None []) Unsat.
Proof.
  intros (M & x & _ & Root). destruct (Root _ (or_introl eq_refl)) as (y & Edge & P).
  exact (Root _ (or_intror (or_introl eq_refl)) y Edge P).
Qed.

(** [global p -> [a]p  local p  prove [a*]p] *)
Example induction : claim (ask [Implies p (Box (Action a) p)] [p] (Some (Box (Star (Action a)) p)) []) Valid.
Proof.
  intros M x [Globals _] Root y Path. generalize (Root _ (or_introl eq_refl)). clear Root.
  induction Path as [x y Edge| |]; auto. intros P. exact (Globals _ x (or_introl eq_refl) P y Edge).
Qed.

(** [inclusion a;a <= a  prove [a]p -> [a][a]p] *)
Example transitivity :
  claim (ask [] [] (Some (Implies (Box (Action a) p) (Box (Action a) (Box (Action a) p))))
             [(Sequence (Action a) (Action a), Forward a)]) Valid.
Proof.
  intros M x [_ Inclusions] _ All y First z Second. apply All, (Inclusions _ _ x z (or_introl eq_refl)). exists y. auto.
Qed.

(** [prove [a]p -> p] *)
Example no_reflexivity : claim (ask [] [] (Some (Implies (Box (Action a) p) p)) []) Invalid.
Proof. intros Entails. apply (Entails ray 0 (unconstrained _ _ _)); simpl; [tauto|lia|reflexivity]. Qed.

(** [global <a>true  global <a^- <= 1>true  local [a^-]false], which has no finite model *)
Example only_infinite :
  claim (ask [Diamond (Action a) Top; Not (AtLeast 2 (Backward a) Top)] [Box (Converse (Action a)) Bottom] None []) Sat.
Proof.
  exists ray, 0. repeat split; [|easy|intros f [<-|[]]; discriminate]. intros f x [<-|[<-|[]]]; [exists (S x); easy|].
  intros ([|y [|z []]] & Differ & Length & All); try discriminate. inversion Differ as [|? ? New].
  destruct (All y) as [Y _], (All z) as [Z _]; simpl in *; auto. lia.
Qed.

(** [local <a >= 2>{o}] *)
Example a_nominal_is_one_world : claim (ask [] [AtLeast 2 (Forward a) o] None []) Unsat.
Proof.
  intros (M & x & _ & Root). destruct (Root _ (or_introl eq_refl)) as ([|y [|z []]] & Differ & Length & All); try discriminate.
  inversion Differ as [|? ? New]. destruct (All y) as [_ Y], (All z) as [_ Z]; simpl in *; auto. apply New. left. congruence.
Qed.

(** [global ~p] leaves the class [p] empty. *)
Example an_empty_class : claim (ask [Not p] [] None []) (Hierarchy [(Proposition 1%positive, None)]).
Proof.
  repeat constructor. intros (M & x & [Globals _] & Root).
  exact (Globals _ x (or_introl eq_refl) (Root _ (or_introl eq_refl))).
Qed.
