(** * Four algorithms of the founding paper

    They are from Böckenhauer, Frei, Unger and Wehner, "Zero-Memory Graph Exploration with Unknown Inports", arXiv
    2301.13860, and all but the first are repaired. Each follows its Python form in strategies/published. *)

From Coq Require Import Arith Bool List.
From Adversary Require Import Game.
Import ListNotations.

(** An algorithm has no memory. It is given its vertex's color, and its neighbors' colors in rising order. *)
Definition algorithm := color -> list color -> answer unit.

Definition colors_in (w : view) : list color := flat_map (fun c => repeat c (count w c)) (seq 0 (length (counts w))).
Definition running (a : algorithm) : strategy unit := {| first_memory := tt; decide _ w := a (own w) (colors_in w) |}.

Definition Move (paint to : color) : answer unit := Go paint to tt.
Definition sees (c : color) (around : list color) : bool := existsb (Nat.eqb c) around.
Definition none (l : list color) : bool := length l =? 0.
Definition first (l : list color) : color := hd blank l.
Definition first_of (l others : list color) : color := first (l ++ others).
Definition or_new (c new : color) : color := if c =? blank then new else c.

(** The remainder, taken in 1..modulus. *)
Definition wrap (number modulus : nat) : nat := (number + modulus - 1) mod modulus + 1.

(** ** DepthFirstSearch: a vertex's color is its depth *)

Definition dfs : algorithm := fun own around =>
  let highest := list_max around in
  if (own =? blank) && negb (none around) && negb (sees blank around) then Move highest highest else
  let c := or_new own (highest + 1) in
  if sees blank around then Move c blank
  else if sees (c - 1) around then Move c (c - 1)
  else Stop.

(** ** DFS_n: it knows the size n, and saves a color on the last two vertices *)

Definition unproblematic (around : list color) : color :=
  first (filter (fun paint => negb (sees (paint + 1) around)) (seq 1 (list_max around + 1))).

Definition dfs_n (n : nat) : algorithm := fun own around =>
  let top := n - 2 in
  let tops := count_occ Nat.eq_dec around top in
  if (own =? blank) && (tops =? 1) then Move (unproblematic around) (if sees blank around then blank else top)
  else if (own =? blank) && (tops =? 2) then Move (unproblematic around) (first around)
  else if (1 <? own) && negb (none around) && negb (sees blank around) && negb (sees (own - 1) around)
    then Move own (list_max around)
  else if (own =? 1) && negb (sees blank around) && negb (sees 2 around) && sees top around
    then Move own top  (* the repair *)
  else dfs own around.

(** ** SmallDFS: the depth modulo 2k - 1, for graphs without a cycle longer than k *)

(** The color that all others precede by less than k; failing that, the plain maximum. *)
Definition cyclic_maximum (colors : list color) (k : nat) : color :=
  let is_last c := forallb (fun other => (c + (2 * k - 1) - other) mod (2 * k - 1) <? k) colors in
  or_else (find is_last colors) (list_max colors).

Definition small_dfs (k : nat) : algorithm := fun own around =>
  let c := or_new own (wrap (cyclic_maximum (filter (fun d => negb (d =? blank)) around) k + 1) (2 * k - 1)) in
  let parent := wrap (c - 1) (2 * k - 1) in
  if sees blank around then Move c blank
  else if sees parent around then Move c parent
  else Stop.

(** ** Recolorer: breadth-first search with seven colors

    A label is the depth modulo 3. The red colors are the labels 1 to 3, and the green ones are 3 more. *)

Definition green : nat := 3.
Definition deleted : color := 7.
Definition is_red (c : color) : bool := c <=? green.

Definition least_label (colors : list color) : nat :=
  let has label := sees label (map (fun c => wrap c 3) colors) in
  if has 3 && has 1 && negb (has 2) then 3  (* the repair: 3 comes before 1 *)
  else first (filter has [1; 2; 3]).

Definition recolorer : algorithm := fun own around =>
  let living := filter (fun c => negb (sees c [blank; deleted])) around in
  let label := wrap (or_new own (least_label living + 1)) 3 in
  let parents := filter (fun c => wrap (c + 1) 3 =? label) living in
  let children := filter (fun c => wrap (c - 1) 3 =? label) living in
  let alike := filter (fun c => eqb (is_red c) (is_red own)) children in
  if none children && negb (sees blank around) then (if none parents then Stop else Move deleted (first parents))
  else if own =? blank then Move (if existsb is_red parents then label + green else label) (first_of parents around)
  else if sees blank around then Move own blank
  else if negb (none alike) then Move own (first alike)
  else Move (if is_red own then label + green else label) (first_of parents children).
