(** * Reading a certificate

    Coq is slow to read long lists, and quick to read long numerals. So a certificate comes as hexadecimal digits. A
    number is written in base 7, with 0 to 6 for its last digit and 7 to d for the others; e and f are brackets.
    Nothing need be proved of this, since the checkers are sound for whatever comes out. *)

From Coq Require Import FMapPositive Hexadecimal.
From Adversary Require Export Measure.

Inductive data := Numeral (n : N) | Group (items : list data).
Inductive text := Digits (digits : Hexadecimal.uint).

Definition text_of (n : Number.uint) : option text :=
  match n with Number.UIntHexadecimal digits => Some (Digits digits) | _ => None end.
Definition numeral_of '(Digits digits) : Number.uint := Number.UIntHexadecimal digits.
Declare Scope text_scope.
Number Notation text text_of numeral_of : text_scope.

(** [open] has the groups that are not yet closed, innermost first and each in reverse. *)
Fixpoint read (digits : Hexadecimal.uint) (n : N) (open : list (list data)) : list (list data) :=
  let put item groups := (item :: hd [] groups) :: tl groups in
  let last rest d := read rest 0 (put (Numeral (7 * n + d)) open) in
  let more rest d := read rest (7 * n + d) open in
  match digits with
  | Nil => open
  | D0 rest => last rest 0 | D1 rest => last rest 1 | D2 rest => last rest 2 | D3 rest => last rest 3
  | D4 rest => last rest 4 | D5 rest => last rest 5 | D6 rest => last rest 6
  | D7 rest => more rest 0 | D8 rest => more rest 1 | D9 rest => more rest 2 | Da rest => more rest 3
  | Db rest => more rest 4 | Dc rest => more rest 5 | Dd rest => more rest 6
  | De rest => read rest 0 ([] :: open)
  | Df rest => read rest 0 (put (Group (rev' (hd [] open))) (tl open))
  end%N.

Definition data_of (texts : list text) : data :=
  hd (Group []) (hd [] (fold_left (fun open '(Digits digits) => read digits 0 open) texts [])).

Definition items (d : data) : list data := match d with Group items => items | Numeral _ => [] end.
Definition field (i : nat) (d : data) : data := nth i (items d) (Group []).
Definition each {A} (f : data -> A) (d : data) : list A := map f (items d).

Definition big (d : data) : N := match d with Numeral n => n | Group _ => 0%N end.
Definition small (d : data) : nat := N.to_nat (big d).
Definition flag (d : data) : bool := (0 <? big d)%N.
Definition label (d : data) : positive := N.succ_pos (big d).
Definition smalls : data -> list nat := each small.

Fixpoint with_labels {A} (next : positive) (l : list A) : list (positive * A) :=
  match l with [] => [] | x :: rest => (next, x) :: with_labels (Pos.succ next) rest end.

(** The items by their labels, from 1 on. Each may be made from earlier ones. *)
Definition labelled {A} (default : A) (make : (positive -> A) -> data -> A) (d : data) : positive -> A :=
  let get found key := match PositiveMap.find key found with Some a => a | None => default end in
  get (snd (fold_left (fun '(key, found) item => (Pos.succ key, PositiveMap.add key (make (get found) item) found))
    (items d) (1%positive, PositiveMap.empty A))).

Definition levels_in : data -> list level := each (fun d => (big (field 0 d), big (field 1 d))).

(** The weights come for each rank in turn. That of the depth is the difference of two numbers. *)
Definition ranking_in (d : data) : ranking :=
  let weights := labelled {| for_colors := []; for_depth := 0 |}
    (fun _ w => {| for_colors := each big (field 0 w); for_depth :=
      Z.of_N (big (field 1 w)) - Z.of_N (big (field 2 w)) |})
    (field 0 d) in
  {| weights_of rank := weights (N.succ_pos rank); most_levels := small (field 1 d) |}.
