(** * Classes of graphs that are given by a property *)

From Coq Require Import List.
From Adversary Require Import Game.

Definition joined (G : graph) (u v : vertex) : Prop := u < size G /\ v < size G /\ adjacent G u v = true.

Definition complete (G : graph) : Prop := forall u v, u < size G -> v < size G -> u <> v -> joined G u v.

Definition bipartite (G : graph) : Prop := exists side : vertex -> bool, forall u v, joined G u v -> side u <> side v.

Definition triangle_free (G : graph) : Prop := forall u v w, joined G u v -> joined G v w -> ~ joined G u w.

Definition degree_at_most (d : nat) (G : graph) : Prop := forall v, v < size G -> length (neighbors G v) <= d.

(** The vertices [cycle 0], ..., [cycle last] form a cycle, so it has [last + 1] of them. *)
Definition is_cycle (G : graph) (cycle : nat -> vertex) (last : nat) : Prop :=
  2 <= last /\ (forall i j, i <= last -> j <= last -> cycle i = cycle j -> i = j) /\
  (forall i, i < last -> joined G (cycle i) (cycle (i + 1))) /\ joined G (cycle last) (cycle 0).

Definition circumference_at_most (k : nat) (G : graph) : Prop :=
  forall cycle last, is_cycle G cycle last -> last + 1 <= k.
