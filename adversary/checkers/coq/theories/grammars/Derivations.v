(** * The checker for a class with a grammar

    A member is a tree of choices, and the agent is in the node that made its vertex. A position shows the body of that
    node. What is below a child is only named by a summary, and what is outside the node by a context. These two are
    labels with a few facts attached; how much more a label stands for is the certificate's own affair. An edge may
    span many levels, so a move travels one level at a time. [DerivationsSound] proves that the rules then win. *)

From Adversary Require Export Children Grammars Measure Turns.

Record cell := { tint : color; unseen : bool; is_origin : bool }.
Record body := { chosen : nat; cells : list cell; children : list child }.

Record summary := {
  shown : list (list nat);  (** for each parameter and color, the neighbors in there, capped *)
  finished : bool;  (** all vertices in there are visited *)
  counted_to : nat
}.
Record context := { outer_colors : list color; (** of the parameters *) outer_finished : bool }.

(** The context of a node's parent, the parent's body without the node, and the call that made it. *)
Record frame := { above : positive; siblings : body; through : nat }.

(** The agent is on a new vertex; or is going to a parameter; or to a neighbor of one, made here or below. *)
Inductive phase :=
| At (b : body) (i : nat) | Up (inner : positive) (i : nat) | Down (inner : positive) (i : nat) (to : color).
Record position := { outer : positive; doing : phase; remembered : nat }.

Record certificate := {
  summary_of : positive -> summary;
  context_of : positive -> context;
  bodies : list (body * positive);  (** with their summaries *)
  frames : list (frame * positive);  (** with their contexts *)
  positions : list (position * list level);
  ranking_of : ranking;
  untouched : nat -> list positive;  (** the summaries that a part can have before the play *)
  places : list (positive * positive)  (** the contexts and summaries that a node can have then *)
}.
Definition root : positive := 1.

Definition same_cell (c d : cell) :=
  (tint c =? tint d) &&& eqb (unseen c) (unseen d) &&& eqb (is_origin c) (is_origin d).
Definition same_body (b c : body) :=
  (chosen b =? chosen c) &&& same_list same_cell (cells b) (cells c) &&& same_list same_child (children b) (children c).
Definition same_frame (f g : frame) :=
  (above f =? above g)%positive &&& (through f =? through g) &&& same_body (siblings f) (siblings g).
Definition same_position (p q : position) :=
  (outer p =? outer q)%positive &&& (remembered p =? remembered q) &&&
  match doing p, doing q with
  | At b i, At c j => (i =? j) &&& same_body b c
  | Up s i, Up t j => (i =? j) &&& (s =? t)%positive
  | Down s i c, Down t j d => (i =? j) &&& (s =? t)%positive &&& (c =? d)
  | _, _ => false
  end.

Definition body_hash (b : body) : positive :=
  fold_right (fun c => mix_all [tint c; one_if (unseen c); one_if (is_origin c)])
    (fold_right (fun k => mix_positive (snd k)) (mix (chosen b) 1) (children b)) (cells b).
Definition frame_hash (f : frame) : positive := mix_positive (above f) (mix (through f) (body_hash (siblings f))).
Definition position_hash (p : position) : positive :=
  mix_positive (outer p) (mix (remembered p)
    match doing p with At b i => mix i (body_hash b) | Up s i => mix_all [0; i] s |
    Down s i c => mix_all [S c; i] s end).

Fixpoint index_of (i : nat) (l : list nat) : option nat :=
  match l with [] => None | j :: rest => if j =? i then Some 0 else option_map S (index_of i rest) end.

(** Each edge has a new vertex at one end, and a call's arguments differ. *)
Definition is_well_formed (ch : choice) : bool :=
  let known i := i <? parameters ch + new_vertices ch in
  all (fun '(i, j) => known i && known j && (parameters ch <=? max i j)) (edges ch) &&
  all (fun c => all known (arguments c) && distinct (arguments c)) (calls ch).

Definition call_of (ch : choice) (number : nat) : call := nth number (calls ch) (Build_call 0 [] false).
Definition new_cell : cell := {| tint := blank; unseen := true; is_origin := false |}.
Definition painted (paint : color) (c : cell) : cell := {| tint := paint; unseen := unseen c; is_origin :=
  is_origin c |}.
Definition entered (c : cell) : cell := {| tint := tint c; unseen := false; is_origin := is_origin c |}.
Definition started (c : cell) : cell := {| tint := tint c; unseen := false; is_origin := true |}.
Definition with_children (b : body) (l : list child) : body := {| chosen := chosen b; cells := cells b; children :=
  l |}.

(** The lists of a certificate, indexed. *)
Record tables := {
  by_body : table (body * positive); by_summary : table (body * positive);
  by_frame : table (frame * positive); by_context : table (frame * positive);
  by_position : table (position * list level); by_place : table (positive * positive)
}.

Definition tables_of (C : certificate) : tables := {|
  by_body := index (fun x => body_hash (fst x)) (bodies C); by_summary := index snd (bodies C);
  by_frame := index (fun x => frame_hash (fst x)) (frames C); by_context := index snd (frames C);
  by_position := index (fun x => position_hash (fst x)) (positions C); by_place := index fst (places C)
|}.

Section Checker.
  Context (m : model) (rules : list rule) (g : grammar) (C : certificate).

  Definition choice_of (b : body) : choice := nth (chosen b) g (Build_choice 0 0 0 [] []).
  Definition colors : list color := seq 0 (S (palette m)).

  (** The one child of a call that is not repeated is counted exactly. *)
  Definition limit (ch : choice) (k : child) : nat :=
    max (if repeated (call_of ch (fst k)) then 1 else 2) (counted_to (summary_of C (snd k))).

  Definition shown_to (inner : positive) (i : nat) (c : color) : nat := nth c (nth i (shown (summary_of C inner)) []) 0.

  Definition from_child (ch : choice) (i : nat) (c : color) (k : child) : nat :=
    match index_of i (arguments (call_of ch (fst k))) with Some j => shown_to (snd k) j c | None => 0 end.

  (** The neighbors of the vertex i with the color c, by the edges of this node and below. *)
  Definition around (outside : list color) (b : body) (i : nat) (c : color) : nat :=
    let ch := choice_of b in
    how_many (fun j => nth j (outside ++ map tint (cells b)) blank =? c) (other_ends i (edges ch))
    + total (from_child ch i c) (children b).

  Definition is_finished (b : body) : bool :=
    all (fun c => negb (unseen c)) (cells b) && all (fun k => finished (summary_of C (snd k))) (children b).

  Definition is_summary '((b, inner) : body * positive) : bool :=
    let count := parameters (choice_of b) in
    implb (finished (summary_of C inner)) (is_finished b) &&
    all (fun c => let cap := cap_of rules c in all (fun i =>
      (min (shown_to inner i c) cap =? min (around (repeat blank count) b i c) cap) &&
      ((shown_to inner i c =? 0) || (cap <=? counted_to (summary_of C inner)))) (seq 0 count)) colors.

  Definition colors_in (context : positive) (b : body) : list color :=
    outer_colors (context_of C context) ++ map tint (cells b).

  Definition is_context '((f, context) : frame * positive) : bool :=
    implb (outer_finished (context_of C context)) (outer_finished (context_of C (above f)) &&
    is_finished (siblings f)) &&
    same_list Nat.eqb (outer_colors (context_of C context))
      (map (fun i => nth i (colors_in (above f) (siblings f)) blank)
      (arguments (call_of (choice_of (siblings f)) (through f)))).

  Definition cell_at (b : body) (i : nat) : cell := nth (i - parameters (choice_of b)) (cells b) new_cell.
  Definition with_cell (b : body) (i : nat) (f : cell -> cell) : body :=
    {| chosen := chosen b; cells := changed (i - parameters (choice_of b)) f (cells b); children := children b |}.

  Section Closed.
    Context (T : tables).

    Definition summaries_for (b : body) : list positive :=
      map snd (filter (fun x => same_body (fst x) b) (bucket (by_body T) (body_hash b))).

    Definition is_listed (p : position) (will_do : list level -> bool) : bool :=
      any (fun x => same_position (fst x) p &&& will_do (snd x)) (bucket (by_position T) (position_hash p)).

    (** However the body is left without the child k, that frame is listed with a context that will do. *)
    Definition may_descend (context : positive) (b : body) (k : child) (will_do : positive -> bool) : bool :=
      all (fun rest =>
        let f := {| above := context; siblings := with_children b rest; through := fst k |} in
        any (fun x => same_frame (fst x) f &&& will_do (snd x)) (bucket (by_frame T) (frame_hash f)))
        (without_one (limit (choice_of b)) k (children b)).

    Section Steps.
      (** Whether a step may lead to this position. It is told whether that is a first visit, and how far down it
          goes. *)
      Context (may_reach : position -> bool -> Z -> bool) (q : nat).

      Definition toward (descent : Z) (context : positive) (b : body) (i : nat) : bool :=
        if i <? parameters (choice_of b)
        then any (fun inner => may_reach (Build_position context (Up inner i) q) false descent) (summaries_for b)
        else may_reach (Build_position context (At (with_cell b i entered) i) q) (unseen (cell_at b i)) descent.

      (** The first step toward each neighbor of the vertex i that has the wanted color. *)
      Definition onward (context : positive) (b : body) (i : nat) (to : color) : bool :=
        let ch := choice_of b in
        all (fun j => negb (nth j (colors_in context b) blank =? to) |||
        toward 0 context b j) (other_ends i (edges ch)) &&&
        all (fun k =>
          match index_of i (arguments (call_of ch (fst k))) with
          | Some j => (shown_to (snd k) j to =? 0) |||
                      may_descend context b k (fun below =>
                      may_reach (Build_position below (Down (snd k) j to) q) false 1)
          | None => true
          end) (children b).

      Definition upward (inner : positive) (i : nat) (f : frame) : bool :=
        let ch := choice_of (siblings f) in
        toward (-1) (above f) (with_children (siblings f)
        (with_one (limit ch) (through f, inner) (children (siblings f))))
          (nth i (arguments (call_of ch (through f))) 0).
    End Steps.

    Definition progress (levels : list level) (old new : color) (p : position) (is_first : bool) (descent : Z) : bool :=
      is_listed p (fun after => is_first ||| falls (ranking_of C) old new descent levels after).

    Definition seen (context : positive) (b : body) (i : nat) : list nat :=
      map (around (outer_colors (context_of C context)) b i) colors.

    Definition is_closed_at '((p, levels) : position * list level) : bool :=
      let unpainted := progress levels blank blank in
      match doing p with
      | At b i =>
          match turn m rules (remembered p) (tint (cell_at b i)) (seen (outer p) b i) with
          | Fails => false
          | Stops => is_origin (cell_at b i) && outer_finished (context_of C (outer p)) && is_finished b
          | Goes paint to next =>
              onward (progress levels (tint (cell_at b i)) paint) next (outer p) (with_cell b i (painted paint)) i to
          end
      | Up inner i => all (fun x => upward unpainted (remembered p) inner i (fst x)) (bucket (by_context T) (outer p))
      | Down inner i to => all (fun x => onward unpainted (remembered p) (outer p) (fst x) i to)
      (bucket (by_summary T) inner)
      end.

    (** ** Openings *)

    Fixpoint fillings (ch : choice) (number : nat) (cs : list call) : list (list child) :=
      match cs with
      | [] => [[]]
      | c :: rest =>
          let kinds := map (pair number) (untouched C (part c)) in
          let later := fillings ch (S number) rest in
          flat_map (fun first => map (app first) later)
            (if repeated c then multisets (limit ch) kinds else map (fun k => [k]) kinds)
      end.

    Definition untouched_bodies : list body :=
      flat_map (fun number =>
        let ch := choice_of (Build_body number [] []) in
        map (Build_body number (repeat new_cell (new_vertices ch))) (fillings ch 0 (calls ch))) (seq 0 (length g)).

    Definition untouched_summaries (b : body) : list positive :=
      filter (fun inner => any (Pos.eqb inner) (untouched C (defines (choice_of b)))) (summaries_for b).

    Definition untouched_listing : list (body * positive) :=
      flat_map (fun b => map (pair b) (untouched_summaries b)) untouched_bodies.

    (** In a connected graph, a vertex without neighbors is the only one. *)
    Definition may_start (least_size : nat) (context : positive) (b : body) (i : nat) : bool :=
      ((1 <? least_size) &&& (around (outer_colors (context_of C context)) b i blank =? 0)) |||
      is_listed (Build_position context (At (with_cell b i started) i) 0) (fun _ => true).

    Definition is_place (inner context : positive) : bool :=
      any (fun x => (snd x =? inner)%positive) (bucket (by_place T) context).

    Definition starts_anywhere (least_size : nat) : bool :=
      let listing := index snd untouched_listing in
      all (fun inner => is_place inner root) (untouched C 0) &&&
      all (fun '(context, inner) => all (fun '(b, _) =>
        all (may_start least_size context b) (seq (parameters (choice_of b)) (new_vertices (choice_of b))) &&&
        all (fun k => may_descend context b k (is_place (snd k))) (children b)) (bucket listing inner)) (places C).

    Definition starts_first (least_size : nat) : bool :=
      all (fun '(b, inner) =>
        negb (any (Pos.eqb inner) (untouched C 0)) |||
        ((0 <? new_vertices (choice_of b)) &&& may_start least_size root b 0))
        untouched_listing.

    Definition is_closed : bool :=
      all is_well_formed g &&& (length (outer_colors (context_of C root)) =? 0) &&&
      all is_summary (bodies C) &&& all is_context (frames C) &&&
      all (fun b => 0 <? length (untouched_summaries b)) untouched_bodies &&& all is_closed_at (positions C).
  End Closed.

  Definition check (least_size : nat) : bool := let T := tables_of C in is_closed T &&& starts_anywhere T least_size.
  Definition check_from_first (least_size : nat) : bool := let T :=
    tables_of C in is_closed T &&& starts_first T least_size.
End Checker.
