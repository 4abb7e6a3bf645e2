(** * The checker for a lower bound that holds for any memory

    A certificate lists sets of situations that the agent cannot tell apart. A stop loses in one situation of each set,
    and for each move the adversary has an answer: another listed set, all of which the move can lead to. Or the set is
    a clash: two situations that differ only in their past, and have different starts. *)

From Adversary Require Export Views.

Record situation := { arena : nat; origin : vertex; standing : vertex; paints : list color; seen : list vertex }.

(** A situation of the answer is reached from the member with the number [source], up to an automorphism. *)
Record link := { source : nat; mapping : positive }.
Record reply := { to_paint : color; to_direction : color; answer_set : positive; links : list link }.
Inductive reason := Clash (mapping : positive) | Replies (replies : list reply).
Record lost_set := { members : list situation; why : reason }.

(** The first set consists of openings. An automorphism has the number of its graph, and the image of each vertex. *)
Record certificate := { sets : list (positive * lost_set); automorphisms : list (positive * (nat * list vertex)) }.

Definition color_at (x : situation) (v : vertex) : color := nth v (paints x) blank.
Definition own_color (x : situation) : color := color_at x (standing x).

Section Checker.
  Context (m : model) (graphs : list graph) (C : certificate).

  Definition graph_at (i : nat) : graph := nth i graphs (of_edges 0 []).
  Definition graph_of (x : situation) : graph := graph_at (arena x).
  Definition colors_around (x : situation) : list color := map (color_at x) (neighbors (graph_of x) (standing x)).

  Definition is_automorphism '((i, images) : nat * list vertex) : bool :=
    let G := graph_at i in let f v := nth v images 0 in
    distinct (map f (vertices G)) &&
    all (fun u => (f u <? size G) && all (fun v => eqb (adjacent G (f u) (f v)) (adjacent G u v)) (vertices G))
    (vertices G).

  Section Closed.
    Context (set_table : table (positive * lost_set)) (mapping_table : table (positive * (nat * list vertex))).

    (** An automorphism takes [y] to a situation on the graph of [x] with these colors. [test] is told of it. *)
    Definition maps_to (label : positive) (y x : situation) (colors : vertex -> color) (test :
      (vertex -> vertex) -> bool) :=
      any (fun '(_, (i, images)) =>
        let f v := nth v images 0 in
        (arena x =? i) && (arena y =? i) && (standing y <? size (graph_of y)) && (origin y <? size (graph_of y)) &&
        all (fun v => colors (f v) =? color_at y v) (vertices (graph_of y)) && test f) (bucket mapping_table label).

    Definition can_lead (x : situation) (r : reply) (y : situation) (label : positive) : bool :=
      maps_to label y x (update (color_at x) (standing x) (to_paint r)) (fun f =>
        let v := f (standing y) in
        adjacent (graph_of x) (standing x) v && (color_at x v =? to_direction r) && (origin x =? f (origin y)) &&
        all (fun u => implb (has (f u) (v :: standing x :: seen x)) (has u (standing y :: seen y)))
        (vertices (graph_of y))).

    Definition is_sound_reply (xs : list situation) (r : reply) : bool :=
      any (fun '(_, next) =>
        (length (members next) =? length (links r)) &&
        all (fun '(y, l) => match nth_error xs (source l) with Some x => can_lead x r y (mapping l) | None => false end)
          (combine (members next) (links r))) (bucket set_table (answer_set r)).

    (** The colors that are on no vertex are alike, so a reply to one of them does for all. *)
    Definition is_unused (xs : list situation) (c : color) : bool :=
      (0 <? c) &&& (c <=? palette m) &&& negb (any (fun x => has c (paints x)) xs).

    Definition has_reply (xs : list situation) (replies : list reply) (paint to : color) : bool :=
      any (fun r => (to_direction r =? to) &&&
      ((to_paint r =? paint) ||| (is_unused xs paint &&& is_unused xs (to_paint r))))
        replies.

    Definition may_stop (x : situation) : bool :=
      (standing x =? origin x) && all (fun v => has v (standing x :: seen x)) (vertices (graph_of x)).

    Definition looks_like (first x : situation) : bool :=
      (own_color x =? own_color first) && same_list Nat.eqb (tally (colors_around x)) (tally (colors_around first)).

    Definition is_proper (x : situation) : bool :=
      let G := graph_of x in
      (standing x <? size G) && (origin x <? size G) && negb (adjacent G (standing x) (standing x)).

    Definition is_answered (first : situation) (xs : list situation) (replies : list reply) : bool :=
      let around := colors_around first in
      all (fun x => looks_like first x && is_proper x) xs && any (fun x => negb (may_stop x)) xs &&
      all (is_sound_reply xs) replies &&
      all (fun paint => negb (may_paint m (own_color first) paint) ||| all (has_reply xs replies paint) around)
        (seq 0 (S (palette m))).

    Definition is_lost (set : lost_set) : bool :=
      match why set, members set with
      | Clash label, [x; y] =>
          maps_to label y x (color_at x) (fun f => (standing x =? f (standing y)) && negb (origin x =? f (origin y)))
      | Replies replies, first :: _ => is_answered first (members set) replies
      | _, _ => false
      end.
  End Closed.

  Definition is_opening (x : situation) : bool :=
    (arena x <? length graphs) && (origin x <? size (graph_of x)) && (standing x =? origin x) &&
    all (Nat.eqb blank) (paints x).

  Definition check : bool :=
    let is_lost := is_lost (index fst (sets C)) (index fst (automorphisms C)) in
    match sets C with (_, first) :: _ => all is_opening (members first) | [] => false end &&&
    all (fun a => is_automorphism (snd a)) (automorphisms C) &&& all (fun set => is_lost (snd set)) (sets C).
End Checker.
