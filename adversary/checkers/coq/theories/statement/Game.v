(** * The game

    An agent walks on an anonymous graph. It sees its vertex's color and how many neighbors have each color, may paint
    its vertex, and names a color to go to. An adversary picks which such neighbor it gets. *)

From Coq Require Import Arith Bool List.
Import ListNotations.

(** ** Graphs. The vertices are 0, 1, ..., size - 1. *)

Notation vertex := nat (only parsing).
Record graph := { size : nat; adjacent : vertex -> vertex -> bool }.

Definition vertices (G : graph) : list vertex := seq 0 (size G).
Definition neighbors (G : graph) (v : vertex) : list vertex := filter (adjacent G v) (vertices G).

Definition of_edges (n : nat) (edges : list (vertex * vertex)) : graph := {|
  size := n;
  adjacent u v := negb (u =? v) && existsb (fun '(a, b) => (a =? u) && (b =? v) || (a =? v) && (b =? u)) edges
|}.

Inductive walk (G : graph) (u : vertex) : vertex -> Prop :=
| walk_begins : walk G u u
| walk_goes_on v w : walk G u v -> In w (neighbors G v) -> walk G u w.

Record connected_simple (G : graph) : Prop := {
  not_empty : 0 < size G;
  no_loop : forall v, adjacent G v v = false;
  symmetric : forall u v, adjacent G u v = adjacent G v u;
  connected : forall u v, u < size G -> v < size G -> walk G u v
}.

(** ** What the agent sees, and what it can do *)

Notation color := nat (only parsing).
Definition blank : color := 0.

(** The entry c of [counts] is the number of neighbors with the color c. The list ends with their greatest color, so
    it tells nothing of their order. *)
Record view := { own : color; counts : list nat }.

Definition tally (colors : list color) : list nat :=
  map (count_occ Nat.eq_dec colors) (seq 0 (1 + list_max colors)).
Definition count (w : view) (c : color) : nat := nth c (counts w) 0.
Definition degree (w : view) : nat := list_sum (counts w).

(** [M] is what the agent can remember. Without memory it has one value. If it is a list of views, the agent can
    remember its whole play. After [Stay], it decides again on the same vertex. *)
Inductive answer (M : Type) :=
| Stop
| Stay (paint : color) (next : M)
| Go (paint : color) (to : color) (next : M)
| NoAnswer.
Arguments Stop {M}. Arguments Stay {M}. Arguments Go {M}. Arguments NoAnswer {M}.

Record strategy (M : Type) := { first_memory : M; decide : M -> view -> answer M }.
Arguments first_memory {M}. Arguments decide {M}.

(** The agent has the colors 1, ..., [palette] besides blank. Unless it may [recolor], a painted vertex keeps its
    color. *)
Record model := { palette : nat; recolor : bool }.

Definition may_paint (m : model) (old new : color) : bool :=
  (new <=? palette m) && (recolor m || (old =? blank) || (old =? new)).

(** ** A play *)

Record state (M : Type) := { coloring : vertex -> color; here : vertex; visited : list vertex; memory : M }.
Arguments coloring {M}. Arguments here {M}. Arguments visited {M}. Arguments memory {M}.

Inductive outcome (M : Type) := Won | Lost | AdversaryPicks (options : list (state M)).
Arguments Won {M}. Arguments Lost {M}. Arguments AdversaryPicks {M}.

Section Play.
  Context {M : Type} (m : model) (agent : strategy M) (G : graph) (start : vertex).

  Definition opening : state M :=
    {| coloring := fun _ => blank; here := start; visited := [start]; memory := first_memory agent |}.

  Definition view_in (s : state M) : view :=
    {| own := coloring s (here s); counts := tally (map (coloring s) (neighbors G (here s))) |}.

  Definition is_done (s : state M) : bool :=
    (here s =? start) && forallb (fun v => existsb (Nat.eqb v) (visited s)) (vertices G).

  (** The agent paints its vertex, and is then on one of the targets. An illegal paint loses, and so does a move that
      has no target. *)
  Definition move (s : state M) (paint : color) (next : M) (targets : list vertex) : outcome M :=
    let painted v := if v =? here s then paint else coloring s v in
    let arrival v := {| coloring := painted; here := v; visited := v :: visited s; memory := next |} in
    match targets with
    | [] => Lost
    | _ => if may_paint m (coloring s (here s)) paint then AdversaryPicks (map arrival targets) else Lost
    end.

  Definition step (s : state M) : outcome M :=
    match decide agent (memory s) (view_in s) with
    | Stop => if is_done s then Won else Lost
    | Stay paint next => move s paint next [here s]
    | Go paint to next => move s paint next (filter (fun v => coloring s v =? to) (neighbors G (here s)))
    | NoAnswer => Lost
    end.

  (** The definition is inductive, so it holds just if every play from there is finite, and ends in [Won]. *)
  Inductive wins_from (s : state M) : Prop :=
  | wins_now : step s = Won -> wins_from s
  | wins_later options : step s = AdversaryPicks options -> (forall t, In t options -> wins_from t) -> wins_from s.
End Play.

Definition wins {M : Type} (m : model) (agent : strategy M) (G : graph) : Prop :=
  forall start, start < size G -> wins_from m agent G start (opening agent start).

(** ** Rules

    The first rule that fits applies, and the agent begins in the memory state 0. In a condition, [None] stands for
    any value. In an action, it keeps the color or the state. *)

(** The neighbors of one color, or all neighbors, number from [least] to [most]. *)
Record test := { counted : option color; least : nat; most : option nat }.
Inductive way := stop | stay | go (to : color).
Record rule := {
  if_memory : option nat; if_own : option color; if_tests : list test;
  then_paint : option color; then_way : way; then_memory : option nat
}.

Definition or_else {A : Type} (given : option A) (default : A) : A :=
  match given with Some a => a | None => default end.

Definition passes (w : view) (t : test) : bool :=
  let n := match counted t with Some c => count w c | None => degree w end in
  (least t <=? n) && (n <=? or_else (most t) n).

Definition fits (q : nat) (w : view) (r : rule) : bool :=
  (or_else (if_memory r) q =? q) && (or_else (if_own r) (own w) =? own w) && forallb (passes w) (if_tests r).

Definition answer_of (r : rule) (q : nat) (w : view) : answer nat :=
  let paint := or_else (then_paint r) (own w) in
  let next := or_else (then_memory r) q in
  match then_way r with stop => Stop | stay => Stay paint next | go to => Go paint to next end.

Definition following (rules : list rule) : strategy nat := {|
  first_memory := 0;
  decide q w := match find (fits q w) rules with Some r => answer_of r q w | None => NoAnswer end
|}.
