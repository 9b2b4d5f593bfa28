using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>A dense real matrix with padded rows, as <see cref="Products"/> wants them.</summary>
internal sealed class Matrix(int rows, int columns)
{
    private const int Large = 48;

    private readonly int width = Kernels.Padded(columns);
    private readonly double[] values = new double[rows * Kernels.Padded(columns)];

    public int Rows => rows;

    public int Columns => columns;

    public ref double this[int row, int column] => ref values[(row * width) + column];

    public Span<double> this[int row] => values.AsSpan(row * width, columns);

    public static Matrix Of(IReadOnlyList<double[]> series, int columns)
    {
        var matrix = new Matrix(series.Count, columns);
        for (var row = 0; row < series.Count; row++)
        {
            series[row].CopyTo(matrix[row]);
        }

        return matrix;
    }

    public Matrix Times(Matrix right)
    {
        var product = new Matrix(rows, right.Columns);
        if (Math.Min(columns, right.Columns) >= Large && rows >= 8)
        {
            BlockedProduct.Add(this, right, product, upperOnly: false);
        }
        else
        {
            Products.Multiply(new StridedMatrix(values, rows, columns, width), right.values, right.width, product.values);
        }

        return product;
    }

    public double[] Times(ReadOnlySpan<double> vector)
    {
        var product = new double[rows];
        for (var row = 0; row < rows; row++)
        {
            product[row] = Kernels.Dot(this[row], vector);
        }

        return product;
    }

    /// <summary>The sum of the rows, each times its factor.</summary>
    public double[] Combine(ReadOnlySpan<double> factors)
    {
        var sum = new double[columns];
        for (var row = 0; row < rows; row++)
        {
            Kernels.AddScaled(factors[row], this[row], sum);
        }

        return sum;
    }

    /// <summary>The inner products of the rows.</summary>
    public Matrix RowProducts() => Symmetric(this, Transposed());

    /// <summary>The inner products of the columns.</summary>
    public Matrix ColumnProducts() => Symmetric(Transposed(), this);

    /// <summary>A product that is known to be symmetric, at half the cost.</summary>
    public static Matrix Symmetric(Matrix left, Matrix right)
    {
        if (left.Rows < Large)
        {
            return left.Times(right);
        }

        var product = new Matrix(left.Rows, left.Rows);
        BlockedProduct.Add(left, right, product, upperOnly: true);
        Products.Mirror(product.values, product.Rows, product.width);
        return product;
    }

    public Matrix Transposed()
    {
        var result = new Matrix(columns, rows);
        for (var row = 0; row < rows; row++)
        {
            var from = this[row];
            for (var column = 0; column < from.Length; column++)
            {
                result.values[(column * result.width) + row] = from[column];
            }
        }

        return result;
    }

    public void Add(double factor, Matrix other) => Kernels.AddScaled(factor, other.values, values);

    /// <summary>Adds <c>factor * left * right'</c>.</summary>
    public void AddOuter(double factor, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (var row = 0; row < rows; row++)
        {
            Kernels.AddScaled(factor * left[row], right, this[row]);
        }
    }

    /// <summary>The sum of the products of the entries, which for symmetric matrices is the trace of their product.</summary>
    public double Dot(Matrix other) => Kernels.Dot(values, other.values);

    /// <summary>For a covariance <c>L L'</c>, the inverse of <c>L</c>: it turns errors of that covariance into independent ones.</summary>
    public Matrix Whitener()
    {
        Matrix lower = new(rows, rows), inverse = new(rows, rows);
        for (var row = 0; row < rows; row++)
        {
            var own = lower[row];
            for (var column = 0; column < row; column++)
            {
                own[column] = (this[row, column] - Kernels.Dot(own[..column], lower[column])) / lower[column, column];
            }

            own[row] = Math.Sqrt(Math.Max(this[row, row] - Kernels.Dot(own[..row], own), (1e-13 * this[row, row]) + double.Epsilon));
            inverse[row, row] = 1 / own[row];
            for (var column = 0; column < row; column++)
            {
                Kernels.AddScaled(-own[column] / own[row], inverse[column][..(column + 1)], inverse[row]);
            }
        }

        return inverse;
    }

    /// <summary>The inverse of a symmetric positive definite matrix.</summary>
    public Matrix Inverse() => Whitener().ColumnProducts();

    /// <summary>The logarithm of the determinant of a symmetric positive definite matrix.</summary>
    public double LogDeterminant()
    {
        var (whitener, sum) = (Whitener(), 0.0);
        for (var row = 0; row < rows; row++)
        {
            sum -= 2 * Math.Log(whitener[row, row]);
        }

        return sum;
    }

    /// <summary>The square part with the given rows and columns.</summary>
    public Matrix Block(IReadOnlyList<int> indices)
    {
        var block = new Matrix(indices.Count, indices.Count);
        for (var row = 0; row < indices.Count; row++)
        {
            for (var column = 0; column < indices.Count; column++)
            {
                block[row, column] = this[indices[row], indices[column]];
            }
        }

        return block;
    }
}
