(** * Three rules that explore trees win on a path, and lose on a triangle *)

From Coq Require Import Arith Lia List.
From Adversary Require Import Game Plays.
Import ListNotations.

Definition some (c : color) : list test := [{| counted := Some c; least := 1; most := None |}].
Definition always (tests : list test) (paint : option color) (to : way) : rule :=
  {| if_memory := None; if_own := None; if_tests := tests; then_paint := paint; then_way := to; then_memory := None |}.

Definition for_trees :=
  following [always (some blank) (Some 1) (go blank); always (some 1) (Some 2) (go 1); always [] None stop].
Definition two_colors := {| palette := 2; recolor := true |}.
Definition path := of_edges 4 [(0, 1); (1, 2); (2, 3)].
Definition triangle := of_edges 3 [(0, 1); (1, 2); (0, 2)].

Theorem a_triangle_is_a_graph : connected_simple triangle.
Proof.
  split.
  - simpl. lia.
  - intro v. simpl. now rewrite Nat.eqb_refl.
  - intros [| [| [| u]]] [| [| [| v]]]; simpl; now rewrite ?Bool.andb_false_r.
  - intros [| [| [| u]]] [| [| [| v]]]; simpl; intros; try lia; try apply walk_begins;
      (eapply walk_goes_on; [apply walk_begins | simpl; auto]).
Qed.

Theorem wins_on_the_path : wins two_colors for_trees path.
Proof. now apply (wins_by_search 10). Qed.

Theorem loses_on_the_triangle : ~ wins two_colors for_trees triangle.
Proof. now apply (loses_by_search 10). Qed.

Theorem loses_without_recoloring : ~ wins {| palette := 2; recolor := false |} for_trees path.
Proof. now apply (loses_by_search 10). Qed.

Theorem loses_with_one_color : ~ wins {| palette := 1; recolor := true |} for_trees path.
Proof. now apply (loses_by_search 10). Qed.

(** No step of this agent is [Lost], and yet it does not win. *)
Theorem staying_for_ever_loses G : 0 < size G -> ~ wins two_colors (following [always [] (Some 1) stay]) G.
Proof.
  intros not_empty winning. specialize (winning 0 not_empty).
  induction winning as [s result | s options result _ later];
    unfold step in result; cbn in result; unfold fits in result; cbn in result; rewrite !Nat.eqb_refl in result.
  - discriminate.
  - injection result as <-. eapply later. now left.
Qed.
