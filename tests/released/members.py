"""What a class offers, whether as attributes or as fields without a default."""


def members(cls):
    fields = {*getattr(cls, "__dataclass_fields__", ()), *getattr(cls, "model_fields", ())}
    return fields.union(dir(cls), *map(vars, getattr(cls, "__mro__", ())))
