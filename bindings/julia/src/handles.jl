# Ownership of the library's objects.

# The one owner of a C handle. It starts empty with its finalizer attached, and C writes straight into it, so
# that no exception can come between making an object and owning it.
mutable struct Handle
    pointer::Ptr{Cvoid}
    free::Ptr{Cvoid}

    function Handle(free::Ptr{Cvoid})::Handle
        return finalizer(release, new(C_NULL, free))
    end
end

function release(handle::Handle)::Nothing
    owned, handle.pointer = handle.pointer, C_NULL
    owned == C_NULL || ccall(handle.free, Cvoid, (Ptr{Cvoid},), owned)
    return nothing
end

# The C type of an output handle.
const Out = Ptr{Ptr{Cvoid}}

# ccall keeps the Handle alive for as long as it uses either of these pointers.
Base.unsafe_convert(::Type{Out}, handle::Handle)::Out = pointer_from_objref(handle)

function Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle)::Ptr{Cvoid}
    # Serialization and precompilation both store a pointer as NULL.
    handle.pointer == C_NULL && throw(InvalidArgumentError(
        "RingInv values do not survive serialization or precompilation: " *
        "send plain integers or text, and make a package's constants in its __init__"))
    return handle.pointer
end

# What a handle points to never changes, so copies share the owner instead of its pointer.
Base.deepcopy_internal(handle::Handle, ::IdDict)::Handle = handle

# An immutable value that is neither a number nor a matrix.
abstract type Value end

Base.copy(x::Value)::Value = x
Base.broadcastable(x::Value)::Ref = Ref(x)

# Julia's collector cannot see the library's memory, so a loop over large values could fill the machine before
# a finalizer ran. Their sizes are added up here, and a quick collection follows every so many words.
const WORDS_BETWEEN_COLLECTIONS = 1 << 25
const WORDS_SINCE_COLLECTION = Threads.Atomic{Int}(0)

function account_for(words::Int)::Nothing
    if Threads.atomic_add!(WORDS_SINCE_COLLECTION, words) > WORDS_BETWEEN_COLLECTIONS
        WORDS_SINCE_COLLECTION[] = 0
        GC.gc(false)
    end
    return nothing
end
