"""The ordering-based ILP of Chimani, Mutzel and Bomze (ESA 2008), as an opponent and a second opinion."""
