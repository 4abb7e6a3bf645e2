(** * Counting: what a certificate says of one state

    A vertex's shade is its color, perhaps with something of its past; the last shade is that of the unvisited. A
    position describes the agent's vertex, and says roughly how many others have each shade. A type describes one of
    those others. This file computes with them, and [TypeFacts] shows that it loses no real vertex. *)

From Adversary Require Export Lists.

Notation shade := nat (only parsing).
Inductive property := Any | Complete | Bipartite | TriangleFree | DegreeAtMost (d : nat).

Record setting := {
  known : property;
  unvisited : shade;
  near_cap : shade -> nat;  (** a count at its cap stands for more too *)
  total_cap : shade -> nat;
  connected_sets : list (list shade)  (** the vertices with these shades induce a connected graph *)
}.

Record position := { own_shade : shade; at_start : bool; near : list nat; others : list nat; remembered : nat }.

(** [across] is true on the side of a bipartite graph that the agent is not on. *)
Record type := { shade_of : shade; beside : bool; is_start : bool; across : bool; around : list nat }.

Notation "l .[ i ]" := (nth i l 0) (at level 2, left associativity, format "l .[ i ]").

(** What capped counts become when one vertex changes its shade. One less than a cap is the cap, or one less. *)
Definition recounted (cap : shade -> nat) (old new : shade) (l : list nat) : list (list nat) :=
  if old =? new then [l] else
  map (changed new (fun k => min (S k) (cap new)))
    (if l.[old] =? 0 then [] else changed old pred l :: if l.[old] =? cap old then [l] else []).

Section Types.
  Context (X : setting).

  Definition shades := seq 0 (S (unvisited X)).
  Definition has_sides := match known X with Bipartite => true | _ => false end.

  Definition degree_fits (counts : list nat) : bool :=
    match known X with DegreeAtMost d => list_sum counts <=? d | _ => true end.

  Definition fits_class (t : type) : bool :=
    degree_fits (around t) &&& if beside t then eqb (across t) has_sides else match known X with Complete => false |
    _ => true end.

  (** Where a total is below its cap, those are all such vertices that there are. *)
  Definition fits_total (p : position) (t : type) (x : shade) : bool :=
    (total_cap X x <=? (others p).[x]) |||
    ((one_if (shade_of t =? x) + (around t).[x] <=? one_if (beside t &&& (own_shade p =? x)) + (others p).[x]) &&&
     (beside t ||| negb (shade_of t =? x) ||| ((near p).[x] <? (others p).[x]))).

  (** In a connected set of two vertices or more, each has a neighbor in the set. *)
  Definition fits_set (p : position) (t : type) (set : list shade) : bool :=
    let has_member counts := any (fun x => 0 <? counts.[x]) set in
    negb (has (shade_of t) set) |||
    if has (own_shade p) set then has_member (near p) &&& has_member (around t)
    else has_member (around t) ||| negb (any (fun x => one_if (shade_of t =? x) <? (others p).[x]) set).

  (** Whether a vertex other than the agent's can have this type. *)
  Definition possible (p : position) : type -> bool :=
    let exact := filter (fun x => (others p).[x] <? total_cap X x) shades in
    fun t =>
      negb (is_start t &&& at_start p) &&&
      (negb (beside t) ||| ((0 <? (near p).[shade_of t]) &&& (0 <? (around t).[own_shade p]))) &&&
      all (fits_total p t) exact &&& fits_class t &&& all (fits_set p t) (connected_sets X).

  (** Whether every vertex that the position speaks of can have one of these types. *)
  Definition is_borne_out (p : position) (types : list type) : bool :=
    degree_fits (near p) &&& (at_start p ||| any is_start types) &&&
    all (fun x =>
      (min (near p).[x] (total_cap X x) <=? (others p).[x]) &&&
      (((others p).[x] =? 0) ||| any (fun t => shade_of t =? x) types) &&&
      (((near p).[x] =? 0) ||| any (fun t => beside t &&& (shade_of t =? x)) types)) shades.

  (** ** The agent's vertex changes its shade *)

  Definition with_around (t : type) (counts : list nat) : type :=
    {| shade_of := shade_of t; beside := beside t; is_start := is_start t; across := across t; around := counts |}.

  Definition after_paint (old new : shade) (t : type) : list type :=
    if beside t then map (with_around t) (recounted (near_cap X) old new (around t)) else [t].

  (** A vertex joins a set beside a member or as the first, and leaves it with at most one neighbor in it. *)
  Definition keeps_connected (p : position) (new : shade) (set : list shade) : bool :=
    match has (own_shade p) set, has new set with
    | false, true => any (fun x => 0 <? (near p).[x]) set || all (fun x => (others p).[x] =? 0) set
    | true, false =>
        all (fun x => ((near p).[x] <? min 2 (near_cap X x)) &&
                      all (fun y => (x =? y) || ((near p).[x] =? 0) || ((near p).[y] =? 0)) set) set
    | _, _ => true
    end.

  (** ** The agent goes to a neighbor of the type [target] *)

  Definition left_behind (p : position) : type :=
    {| shade_of := own_shade p; beside := true; is_start := at_start p; across := has_sides; around := near p |}.

  Definition may_be_third (p : position) (target t : type) : bool :=
    let entered := shade_of target in
    negb (is_start t &&& is_start target) &&&
    negb (beside t &&& (shade_of t =? entered) &&& ((near p).[entered] <? min 2 (near_cap X entered))).

  Definition may_be_joined (p : position) (target t : type) : bool :=
    let sees (s : type) (x : shade) (twice : bool) := min (S (one_if twice)) (near_cap X x) <=? (around s).[x] in
    sees t (shade_of target) (beside t &&& (own_shade p =? shade_of target)) &&&
    sees target (shade_of t) (own_shade p =? shade_of t) &&&
    match known X with TriangleFree => negb (beside t) | _ => true end.

  Definition after_step (p : position) (target t : type) : list type :=
    let seen joined :=
      {| shade_of := shade_of t; beside := joined; is_start := is_start t; across := xorb has_sides (across t);
         around := around t |} in
    if may_be_third p target t then seen false :: (if may_be_joined p target t then [seen true] else []) else [].
End Types.
