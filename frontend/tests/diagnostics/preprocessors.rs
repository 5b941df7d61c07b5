//! Files that ask for a preprocessor.

accepted! {
    default_rules: "{-# OPTIONS_FRONTEND -F --pgmF=currypp #-}\nf True = 'a'\nf'default _ = 'b'",
    marks_without_the_pragma: "f :: Bool -> DET Bool\nf x = x\nf'pre x = not x",
    marks_for_other_jobs: "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}
f :: Bool -> DET Bool\nf x = x\nf'pre x = not x",
    named_but_not_asked_for: "{-# OPTIONS_FRONTEND --pgmF=m4 -Wnone #-}",
    own_type_called_det: "{-# OPTIONS_FRONTEND -F --pgmF=currypp #-}\ndata DET a = DET a\nx :: DET ()\nx = DET ()",
    conditionals_by_option: "{-# OPTIONS_FRONTEND --cpp #-}\n#ifdef __KICS2__\nwrong (\n#endif",
}

snapshots! {
    deterministic_operation: "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
pick :: [a] -> DET a\npick (x : xs) = x ? pick xs",
    contracts: "{-# OPTIONS_CYMAKE -F --pgmF /usr/bin/currypp --optF -v #-}
half n = n `div` 2\nhalf'pre n = even n\nhalf'post n m = n == 2 * m",
    integrated_code: "{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}
page = ``html\n  <p>It's \"open\n''\nword = ``regex [a-z]+''",
    unknown_preprocessor: "{-# OPTIONS_FRONTEND -F --pgmF=m4 #-}\nx = ()",
}
