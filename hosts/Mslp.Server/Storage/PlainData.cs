using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mslp.Server.Storage;

/// <summary>
/// A plugin's plain data as bytes, field by field: numbers, text, times, arrays, lists, tuples, and records of those. The bytes name no
/// type and no field, so only the build that wrote them may read them.
/// </summary>
internal static class PlainData
{
    // One value that is no short decimal costs only its neighbours their packing.
    private const int NumbersAtOnce = 512;
    private const int Deepest = 64;
    private const int Null = 0;
    private const int New = 1;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]?> Fields = [];

    private static readonly Type[] Containers =
        [typeof(ImmutableArray<>), typeof(List<>), typeof(KeyValuePair<,>), typeof(Complex), typeof(Instant), typeof(Duration)];

    /// <returns>Null for a value that holds anything else, such as a delegate, a dictionary, a network or a derived type.</returns>
    public static byte[]? TryWrite<T>(T value)
    {
        try
        {
            return Blob.Write(writer => new Writing(writer).Write(typeof(T), value, 0));
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }

    public static T Read<T>(byte[] data)
    {
        using var reader = Blob.Open(data);
        return (T)new Reading(reader).Read(typeof(T))!;
    }

    private static FieldInfo[] FieldsOf(Type type) => Fields.GetOrAdd(type, FindFields) ?? throw new NotSupportedException();

    private static FieldInfo[]? FindFields(Type type)
    {
        var isLibrary = type.Namespace?.Split('.')[0] is "System" or "Microsoft" or "NodaTime";
        var isPlain = isLibrary
            ? Containers.Contains(type.IsGenericType ? type.GetGenericTypeDefinition() : type) || type.IsAssignableTo(typeof(ITuple))
            : type != typeof(Feeder) && !type.IsPointer && !type.IsFunctionPointer && !type.IsAssignableTo(typeof(IDisposable))
                && !type.IsDefined(typeof(InlineArrayAttribute)) && type.StructLayoutAttribute is not { Size: > 1 };
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        var inherited = type.BaseType is { BaseType: not null } parent && !type.IsValueType ? FindFields(parent) : [];
        return isPlain && inherited is not null ? [.. inherited, .. type.GetFields(Own).OrderBy(field => field.MetadataToken)] : null;
    }

    private sealed class Writing(BinaryWriter writer)
    {
        private readonly Dictionary<object, int> written = new(ReferenceEqualityComparer.Instance);

        public void Write(Type type, object? value, int depth)
        {
            var inner = Nullable.GetUnderlyingType(type);
            if (!type.IsValueType || inner is not null)
            {
                var mark = value is null ? Null : written.GetValueOrDefault(value, New);
                writer.Write7BitEncodedInt(mark);
                if (mark != New)
                {
                    return;
                }

                written[value!] = New + 1 + written.Count;
            }

            WriteContent(value!.GetType() == (inner ?? type) && depth < Deepest ? value : throw new NotSupportedException(), depth + 1);
        }

        private void WriteContent(object value, int depth)
        {
            var type = value.GetType();
            if (Type.GetTypeCode(type) is >= TypeCode.Boolean and <= TypeCode.Int64)
            {
                writer.Write7BitEncodedInt64(value is char letter ? letter : Convert.ToInt64(value, null));
            }
            else if (value is double or float)
            {
                writer.Write(Convert.ToDouble(value, null));
            }
            else if (value is string text)
            {
                writer.Write(text);
            }
            else if (value is Array array)
            {
                WriteItems(type.IsSZArray ? array : throw new NotSupportedException(), depth);
            }
            else
            {
                Array.ForEach(FieldsOf(type), field => Write(field.FieldType, field.GetValue(value), depth));
            }
        }

        private void WriteItems(Array array, int depth)
        {
            writer.Write7BitEncodedInt(array.Length);
            if (array is double[] numbers)
            {
                for (var first = 0; first < numbers.Length; first += NumbersAtOnce)
                {
                    writer.WriteNumbers(numbers.AsSpan(first, Math.Min(NumbersAtOnce, numbers.Length - first)));
                }

                return;
            }

            foreach (var item in array)
            {
                Write(array.GetType().GetElementType()!, item, depth);
            }
        }
    }

    private sealed class Reading(BinaryReader reader)
    {
        private readonly List<object?> read = [];

        public object? Read(Type type)
        {
            var inner = Nullable.GetUnderlyingType(type);
            if (type.IsValueType && inner is null)
            {
                return ReadContent(type, _ => { });
            }

            if (reader.Read7BitEncodedInt() is not New and var mark)
            {
                return mark == Null ? null : read[mark - New - 1];
            }

            var place = read.Count;
            read.Add(null);
            return read[place] = ReadContent(inner ?? type, made => read[place] = made);
        }

        /// <param name="made">Is given an object before its members are read, since they may refer to it.</param>
        private object ReadContent(Type type, Action<object> made)
        {
            switch (Type.GetTypeCode(type))
            {
                case >= TypeCode.Boolean and <= TypeCode.Int64:
                    var whole = reader.Read7BitEncodedInt64();
                    return type.IsEnum ? Enum.ToObject(type, whole) : Convert.ChangeType(whole, type, null);
                case TypeCode.Single or TypeCode.Double:
                    return Convert.ChangeType(reader.ReadDouble(), type, null);
                case TypeCode.String:
                    return reader.ReadString();
            }

            var value = type.IsArray
                ? Array.CreateInstanceFromArrayType(type, reader.Read7BitEncodedInt())
                : RuntimeHelpers.GetUninitializedObject(type);
            made(value);
            if (value is Array array)
            {
                ReadItems(array);
                return array;
            }

            Array.ForEach(FieldsOf(type), field => field.SetValue(value, Read(field.FieldType)));

            // Immutable arrays are compared by reference, and the empty one is shared.
            return type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableArray<>)
                && FieldsOf(type)[0].GetValue(value) is Array { Length: 0 }
                ? type.GetField(nameof(ImmutableArray<>.Empty))!.GetValue(null)!
                : value;
        }

        private void ReadItems(Array array)
        {
            if (array is double[] numbers)
            {
                double[] room = [];
                for (var first = 0; first < numbers.Length; first += NumbersAtOnce)
                {
                    reader.ReadNumbers(ref room).CopyTo(numbers.AsSpan(first));
                }

                return;
            }

            for (var index = 0; index < array.Length; index++)
            {
                array.SetValue(Read(array.GetType().GetElementType()!), index);
            }
        }
    }
}
