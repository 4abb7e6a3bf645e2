(** * Classes of graphs that are given by a grammar

    A grammar builds a graph from parts. Each choice for a part makes some new vertices, adds edges, and calls further
    parts on some of its vertices. Within a choice, the parameters have the numbers from 0 on, and the new vertices
    follow. The part 0 is the whole graph. *)

From Coq Require Import Arith List Permutation.
From Adversary Require Import Game.
Import ListNotations.

Record call := { part : nat; arguments : list nat; repeated : bool }.
Record choice := { defines : nat; parameters : nat; new_vertices : nat; edges : list (nat * nat); calls : list call }.
Definition grammar := list choice.

(** A choice is used on real vertices, which are listed in [names]. *)
Definition name (names : list vertex) (i : nat) : vertex := nth i names 0.
Definition named_edge names '((i, j) : nat * nat) := (name names i, name names j).
Definition named_call names (c : call) : call :=
  {| part := part c; arguments := map (name names) (arguments c); repeated := repeated c |}.

(** Carrying out a list of calls makes these vertices and these edges. A repeated call is carried out any number of
    times, or not at all. *)
Inductive builds (g : grammar) : list call -> list vertex -> list (vertex * vertex) -> Prop :=
| builds_nothing : builds g [] [] []
| builds_no_more c rest vs es : repeated c = true -> builds g rest vs es -> builds g (c :: rest) vs es
| builds_by_choice c rest ch new vs es vs' es' :
    In ch g -> defines ch = part c -> length (arguments c) = parameters ch -> length new = new_vertices ch ->
    builds g (map (named_call (arguments c ++ new)) (calls ch)) vs es ->
    builds g (if repeated c then c :: rest else rest) vs' es' ->
    builds g (c :: rest) (new ++ vs ++ vs') (map (named_edge (arguments c ++ new)) (edges ch) ++ es ++ es').

Definition other_ends (v : vertex) (es : list (vertex * vertex)) : list vertex :=
  flat_map (fun '(a, b) => if a =? v then [b] else if b =? v then [a] else []) es.

(** The grammar makes each vertex of [G] once, in the order of [vs], and each edge once. *)
Definition built_in_order (g : grammar) (G : graph) (vs : list vertex) : Prop := exists es,
  builds g [{| part := 0; arguments := []; repeated := false |}] vs es /\
  Permutation vs (vertices G) /\ forall v, v < size G -> Permutation (neighbors G v) (other_ends v es).

Definition built_by (g : grammar) (G : graph) : Prop := exists vs, built_in_order g G vs.

(** The same, with this vertex as the very first. *)
Definition built_from (first : vertex) (g : grammar) (G : graph) : Prop := exists vs, built_in_order g G (first :: vs).
