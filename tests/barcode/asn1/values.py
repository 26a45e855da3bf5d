"""Random values of any type, which favour the edges of each range."""


def random_value(kind, chance, depth=0):
    def inner(of):
        return random_value(of, chance, depth + 1)

    match kind.kind:
        case "SEQUENCE":
            odds = 0.8 if depth < 2 else 0.5 if depth < 7 else 0.1
            return {n: inner(m.type) for n, m in kind.members.items() if m.required or chance.random() < odds}
        case "CHOICE":
            member = chance.choice(list(kind.members.values()))
            return {member.name: inner(member.type)}
        case "SEQUENCE OF":
            return [inner(kind.item) for _ in range(chance.randrange(4))]
        case "INTEGER" if kind.bounds:
            return chance.choice([*kind.bounds, chance.randint(*kind.bounds)])
        case "INTEGER":
            return chance.choice([0, -1, 127, 128, -128, -129, 2**63 - 1, chance.getrandbits(30)])
        case "BOOLEAN":
            return chance.random() < 0.5
        case "ENUMERATED":
            return chance.choice(kind.choices)
        case "OBJECT IDENTIFIER":
            return chance.choice(["1.2.840.10045.3.1.7", "2.16.840.1.101.3.4.3.2", "1.3.0.128"])
    size = chance.randint(*kind.bounds) if kind.bounds else chance.choice([0, 1, 2, 5, 5, 9, 9, 127, 128])
    if kind.kind == "OCTET STRING":
        return chance.randbytes(size).hex()
    return "".join(chance.choices('Az0 ~"' + ("üŁΑ€" if kind.kind == "UTF8String" else ""), k=size))
