" Highlighting for goal files. Install it as syntax/goal.vim.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax iskeyword @,48-57,_,39,192-255
syntax keyword goalKeyword by only at with from using generalizing fun table order forall exists and or not in notin sqrt ZMOD
syntax keyword goalType Nat Int Rat Real CommRing ZMod Matrix Ideal True False
syntax keyword goalSorry sorry
syntax keyword goalFunction abs gcd coord norm trace conj det transpose ideal disc class_number
syntax keyword goalFunction class_order class_group even odd squarefree prime is_square unit coprime
syntax keyword goalFunction principal field maximal almost_euclidean sum prod
syntax keyword goalTactic auto times_table calc_tac ring_nf norm_num linear_combination factor
syntax keyword goalTactic hermite smith grobner egg omega linarith nlinarith sum_of_squares decide modular
syntax keyword goalTactic diophantine covering descent mordell thue exact refine apply specialize
syntax keyword goalTactic constructor left right use by_contra exfalso show symm push_neg unfold
syntax keyword goalTactic clear ext subst rw rfl assumption contradiction trivial intro intros
syntax keyword goalTactic rintro have obtain rcases suffices by_cases calc induction all_goals try
syntax match goalTactic "\<ring\>"
syntax match goalType "[ℕℤℚℝ]"
syntax match goalNumber "\<\d\+\>"
syntax match goalOperator "[∀∃¬∧∨→↔←≠≤≥⊆∣∤≡∈∉√·⊢=<>+*/%^~|-]"
syntax match goalString /"[^"]*"/
syntax match goalDeclaration "^\s*\(theorem\|lemma\|axiom\|def\)\>" nextgroup=goalName skipwhite
syntax match goalDeclaration "^\s*ring\ze\s\+[^ :]\+\s*\(:=\|≔\)" nextgroup=goalName skipwhite
syntax match goalDeclaration "^\s*\(example\|variable\|import\|#eval\)\>"
syntax match goalName "[^ :({]\+" contained
syntax match goalLineComment "--.*$"
syntax region goalComment start="/-" end="-/" contains=goalComment
syntax sync fromstart

highlight default link goalDeclaration Keyword
highlight default link goalKeyword Keyword
highlight default link goalName Identifier
highlight default link goalType Type
highlight default link goalSorry Error
highlight default link goalTactic Statement
highlight default link goalFunction Function
highlight default link goalNumber Number
highlight default link goalOperator Operator
highlight default link goalString String
highlight default link goalLineComment Comment
highlight default link goalComment Comment

let b:current_syntax = 'goal'
