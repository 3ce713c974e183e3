// The page SDK's way in.
