-- A logic puzzle by unification with partly bound terms, solved many times over.
data Colour = Red | Green | White | Yellow | Blue
data Owner  = Ann | Bo | Cy | Di | Ed
data Pet    = Dog | Snail | Fox | Horse | Zebra
data Drink  = Tea | Coffee | Milk | Juice | Water
data Sport  = Golf | Chess | Judo | Polo | Darts
data House  = House Colour Owner Pet Drink Sport

among :: House -> [House] -> Bool
among x (y : ys) = (x =:= y &> True) ? among x ys

before :: House -> House -> [House] -> Bool
before x y (a : b : rest) = (x =:= a &> y =:= b &> True) ? before x y (b : rest)

beside :: House -> House -> [House] -> Bool
beside x y houses = before x y houses ? before y x houses

keeper :: Int -> Owner
keeper n | n > 0 && among (House Red Ann _ _ _) hs && among (House _ Bo Dog _ _) hs
        && among (House Green _ _ Coffee _) hs && among (House _ Cy _ Tea _) hs
        && before (House White _ _ _ _) (House Green _ _ _ _) hs
        && among (House _ _ Snail _ Golf) hs && among (House Yellow _ _ _ Chess) hs
        && beside (House _ _ _ _ Judo) (House _ _ Fox _ _) hs
        && beside (House _ _ _ _ Chess) (House _ _ Horse _ _) hs
        && among (House _ _ _ Juice Polo) hs && among (House _ Ed _ _ Darts) hs
        && beside (House _ Di _ _ _) (House Blue _ _ _ _) hs
        && among (House _ who Zebra _ _) hs = who
 where hs = [House _ Di _ _ _, _, House _ _ _ Milk _, _, _]
       who free

upTo :: Int -> Int -> Int
upTo a b | a <= b = a ? upTo (a + 1) b

main :: Owner
main | keeper turn =:= who &> turn == 400 = who
 where turn = upTo 1 400
       who free
