"""A building by DBN V.1.2-2:2006 with Amendments 1 and 2. Its Annexes Ж and И were not seen."""
