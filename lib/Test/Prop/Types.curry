-- | What properties are made of. To state a property, `Test.Prop` is enough.
module Test.Prop.Types where

-- | A property of an action. Given whether to be quiet, and its own name, it gives the reason why it
-- does not hold, if there is one.
data PropIO = PropIO (Bool -> String -> IO (Maybe String))

data Prop = Prop [Test]

-- | One case of a property: its result, the values that it was tried on, and its labels.
data Test = Test Result [String] [String]

data Result
  = Undef                      -- ^ a condition was not met, so the case does not count
  | Ok
  | Falsified [String]         -- ^ with the values that were found
  | Ambigious [Bool] [String]  -- ^ the check itself did not have just one answer
