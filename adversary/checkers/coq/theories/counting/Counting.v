(** * The checker for counting

    A certificate lists positions, each with the types that the other vertices may have there. The list must have
    every opening and be closed under moves, and each move must visit a new vertex or lower the measure.
    [CountingSound] proves that the rules then win. *)

From Adversary Require Export Measure Turns TypeSets.

Record entry := { place : position; types : diagram; levels : list level }.

Record certificate := {
  setting_of : setting;
  color_of : shade -> color;
  shade_after : shade -> color -> shade;  (** of a vertex that the agent leaves with this color *)
  ranking_of : ranking;
  entries : list entry
}.

Definition same_position (p q : position) : bool :=
  (own_shade p =? own_shade q) && eqb (at_start p) (at_start q) && (remembered p =? remembered q) &&
  same_list Nat.eqb (near p) (near q) && same_list Nat.eqb (others p) (others q).

Definition position_hash (p : position) : positive :=
  mix_all (own_shade p :: one_if (at_start p) :: remembered p :: near p ++ others p) 1.

Section Checker.
  Context (m : model) (rules : list rule) (least_size : nat) (C : certificate).
  Notation X := (setting_of C).
  Notation U := (unvisited X).

  Definition is_well_set : bool :=
    (0 <? U) && (color_of C 0 =? blank) && (color_of C U =? blank) &&
    all (fun x => (cap_of rules (color_of C x) <=? near_cap X x) && (0 <? total_cap X x) &&
    (color_of C x <=? palette m))
      (shades X) &&
    all (fun set => negb (has 0 set || has U set)) (connected_sets X).

  Section Closed.
    Context (listed : table entry).

    (** Either no state has this position and such types, or it is listed with them all, at levels that will do. *)
    Definition is_listed (p : position) (candidates : list type) (will_do : list level -> bool) : bool :=
      let is_possible := possible X p in
      any (fun e => same_position (place e) p &&& will_do (levels e) &&&
                    all (fun t => has_type (types e) t ||| negb (is_possible t)) candidates) (bucket listed
                    (position_hash p))
      ||| negb (is_borne_out X p (filter is_possible candidates)).

    (** The agent has painted, which gave the position [p]. A vertex that it visits for the first time turns blank. *)
    Definition may_go (p : position) (beside_it : list type) (falls_to : list level -> bool) (target : type) : bool :=
      let entered := shade_of target in
      let arrived := if entered =? U then 0 else entered in
      let left := after_paint X entered arrived (left_behind X p) in
      let candidates :=
        flat_map (after_paint X entered arrived) (left_behind X p :: flat_map (after_step X p target) beside_it) in
      all (fun totals =>
        let after := {| own_shade := arrived; at_start := is_start target; near := around target; others := totals;
                        remembered := remembered p |} in
        negb (any (possible X after) left) ||| is_listed after candidates (fun ls => (entered =? U) ||| falls_to ls))
        (recounted (total_cap X) entered (own_shade p) (others p)).

    Definition seen (p : position) : list nat :=
      map (fun c => total (fun x => if color_of C x =? c then (near p).[x] else 0) (shades X)) (seq 0 (S (palette m))).

    (** In a connected graph, if any vertex is unvisited, then one of those has a visited neighbor. *)
    Definition is_stranded (t : type) : bool := (shade_of t =? U) &&& any (fun x => 0 <? (around t).[x]) (seq 0 U).

    Definition is_closed_at (e : entry) : bool :=
      let p := place e in
      match turn m rules (remembered p) (color_of C (own_shade p)) (seen p) with
      | Fails => false
      | Stops => at_start p && negb (any is_stranded (types_in (types e)))
      | Goes paint to next =>
          let new := shade_after C (own_shade p) paint in
          let painted := {| own_shade := new; at_start := at_start p; near := near p; others := others p; remembered :=
          next |} in
          let beside_it := filter (possible X painted)
          (flat_map (after_paint X (own_shade p) new) (types_in (types e))) in
          (new <? U) && (color_of C new =? paint) && all (keeps_connected X p new) (connected_sets X) &&&
          all (may_go painted beside_it (falls (ranking_of C) (own_shade p) new 0 (levels e)))
            (filter (fun t => beside t &&& (color_of C (shade_of t) =? to)) beside_it)
      end.

    (** At an opening, the start is blank and all else is unvisited. *)
    Definition opening_counts (blanks unvisiteds : nat) : list nat :=
      map (fun x => if x =? U then unvisiteds else if x =? 0 then blanks else 0) (shades X).

    Definition opening_types : list type :=
      flat_map (fun '(joined, other_side) =>
        map (fun k => {| shade_of := U; beside := joined; is_start := false; across := other_side;
                         around := opening_counts (one_if joined) k |}) (seq 0 (S (near_cap X U))))
        (list_prod [false; true] (if has_sides X then [false; true] else [false])).

    Definition has_openings : bool :=
      all (fun '(beside_start, besides_start) =>
        is_listed {| own_shade := 0; at_start := true; near := opening_counts 0 beside_start;
                     others := opening_counts 0 besides_start; remembered := 0 |} opening_types (fun _ => true))
        ((if least_size <=? 1 then [(0, 0)] else []) ++ list_prod (seq 1 (near_cap X U)) (seq 1 (total_cap X U))).
  End Closed.

  Definition listing : table entry := index (fun e => position_hash (place e)) (entries C).

  Definition check : bool :=
    let listed := listing in is_well_set &&& has_openings listed &&& all (is_closed_at listed) (entries C).
End Checker.
